/** Whether an address, or one part of it, uses OSC's pattern characters. */
export function isPattern(address: string): boolean {
  return /[*?[{]|\/\//.test(address);
}

function inSet(set: string, character: string): boolean {
  const negated = set.startsWith('!');
  let found = false;
  for (let i = negated ? 1 : 0; i < set.length; i++) {
    const last = set[i + 1] === '-' && i + 2 < set.length ? i + 2 : i;
    found ||= character >= set[i] && character <= set[last];
    i = last;
  }
  return found !== negated;
}

/**
 * Matches an OSC pattern (`*`, `?`, `[a-z]`, `[!1]`, `{a,b}`, and 1.1's `//` for any number of parts)
 * against an address or one part of it. It carries the set of places reached, since a regular expression would let a sender make it
 * backtrack for minutes.
 */
export function matchPattern(pattern: string, text: string): boolean {
  let places = new Set([0]);
  for (let i = 0; i < pattern.length && places.size > 0; i++) {
    const symbol = pattern[i];
    const close = symbol === '[' ? ']' : symbol === '{' ? '}' : undefined;
    const end = close ? pattern.indexOf(close, i) : i;
    if (end < 0) return false;
    const inner = pattern.slice(i + 1, end);
    const next = new Set<number>();
    if (symbol === '/' && pattern[i - 1] === '/') {
      // Each place is the start of a part, and so is any later one that follows a slash.
      for (let at = Math.min(...places); at > 0; at = text.indexOf('/', at) + 1) next.add(at);
      places.clear();
    }
    for (let at of places) {
      const usable = at < text.length && text[at] !== '/';
      if (symbol === '*') {
        for (next.add(at); at < text.length && text[at] !== '/';) next.add(++at);
      } else if (symbol === '{') {
        for (const word of inner.split(','))
          if (text.startsWith(word, at)) next.add(at + word.length);
      } else if (symbol === '?' || symbol === '[') {
        if (usable && (symbol === '?' || inSet(inner, text[at]))) next.add(at + 1);
      } else if (symbol === text[at]) {
        next.add(at + 1);
      }
    }
    places = next;
    i = end;
  }
  return places.has(text.length);
}
