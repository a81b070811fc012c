type Transform = typeof import('sucrase').transform;

interface ParseError extends Error {
  readonly pos: number;
  readonly loc: { readonly line: number };
}

const OPTIONS: Parameters<Transform>[1] = { transforms: ['typescript'], disableESTransforms: true };

/** Sucrase blames an arrow for any fault in its body, so the body is then parsed alone. */
function narrow(transform: Transform, source: string, error: ParseError): ParseError {
  const arrow = /^(:[^=\n]*)?=>/.exec(source.slice(error.pos));
  if (!arrow) return error;
  const start = error.pos + arrow[0].length;
  const body = source.slice(0, start).replace(/[^\n]/g, ' ') + source.slice(start);
  try {
    transform(body, OPTIONS);
    return error;
  } catch (inner) {
    return narrow(transform, body, inner as ParseError);
  }
}

/** Strips the types, and keeps every line where it was. A syntax error's stack names its line. */
export async function compileTypeScript(source: string, url: string): Promise<string> {
  const { transform } = await import('sucrase');
  try {
    return transform(source, OPTIONS).code;
  } catch (thrown) {
    if (!(thrown instanceof SyntaxError && 'loc' in thrown)) throw thrown;
    const { message, loc } = narrow(transform, source, thrown as SyntaxError & ParseError);
    const error = new SyntaxError(message.replace(/ \(\d+:\d+\)$/, ''));
    error.stack = `${String(error)}\n    at ${url}:${loc.line}`;
    throw error;
  }
}
