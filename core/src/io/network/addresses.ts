import { BlockList, isIPv6 } from 'node:net';

const REMEMBERED_CLIENTS = 1024;

const familyOf = (ip: string): 'ipv4' | 'ipv6' => (isIPv6(ip) ? 'ipv6' : 'ipv4');

export function isLoopback(ip: string): boolean {
  return ip === '::1' || /^127(\.\d+){3}$/.test(ip);
}

export function hostAndPort(ip: string, port: number): string {
  return ip.includes(':') ? `[${ip}]:${port}` : `${ip}:${port}`;
}

/** A test for a client's address. `entries` are addresses and CIDR ranges; none lets everyone in. */
export function allowList(entries: readonly string[]): (ip: string) => boolean {
  if (entries.length === 0) return () => true;
  const list = new BlockList();
  for (const entry of entries) {
    const [ip, bits = isIPv6(ip) ? 128 : 32] = entry.split('/');
    list.addSubnet(ip, Number(bits), familyOf(ip));
  }
  // `check` parses the address each time, which would cost as much as decoding a message.
  const known = new Map<string, boolean>();
  return (ip) => {
    let allowed = known.get(ip);
    if (allowed === undefined) {
      if (known.size >= REMEMBERED_CLIENTS) known.clear();
      known.set(ip, (allowed = list.check(ip.split('%')[0], familyOf(ip))));
    }
    return allowed;
  };
}
