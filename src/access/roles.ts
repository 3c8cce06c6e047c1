/** Each may do all that those before it may. */
export const ROLES = ['viewer', 'operator', 'administrator'] as const;

export type Role = (typeof ROLES)[number];

/** Who is making a request. */
export interface Caller {
  name: string;
  role: Role;
  /** Orders sent with this token go only to these printers. */
  printers: string[] | null;
}

export function mayActAs({ role }: Caller, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}
