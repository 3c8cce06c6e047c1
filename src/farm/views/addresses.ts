/** Up to the punctuation that follows it in a sentence. */
const WEB_ADDRESS = /\b(?:https?|wss?):\/\/\S*[^\s:;,.)]/g;
/** As the system words it: "connect EHOSTUNREACH 10.0.0.7:80 - Local (10.0.0.2:5123)". */
const SOCKET_ADDRESS = /\b((?:connect|getaddrinfo) E[A-Z_]+) [^\s,;]*[^\s,;.](?: - Local \([^)]*\))?/g;

/**
 * What a host's adapter said, without the host's address. Many hosts need no key, so whoever knows the address could
 * drive the printer. It goes by form, because a stored text may hold an address that the farm file no longer has.
 */
export function withoutAddresses(text: string): string;
export function withoutAddresses(text: string | null): string | null;
export function withoutAddresses(text: string | null): string | null {
  let first: string | undefined;
  const name = (address: string, at: number, whole: string): string => {
    first ??= address;
    if (address !== first) return 'another address';
    return at === 0 || whole.endsWith('. ', at) ? 'Its host' : 'its host';
  };
  return text?.replace(WEB_ADDRESS, name).replace(SOCKET_ADDRESS, '$1') ?? null;
}
