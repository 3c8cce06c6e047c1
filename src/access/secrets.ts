import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** 32 MB and about a tenth of a second a guess, which a Raspberry Pi can afford. */
const SCRYPT_COST = 2 ** 15;

export function newSecret(): string {
  return randomBytes(32).toString('hex');
}

/** For random secrets, which need no slow hash. */
export function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

function derive(password: string, salt: string, cost: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N: cost, maxmem: 256 * 8 * cost };
    scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return [SCRYPT_COST, salt, (await derive(password, salt, SCRYPT_COST)).toString('hex')].join('$');
}

/** Takes as long when there is nothing stored, so that the time does not tell which names exist. */
export async function passwordMatches(password: string, stored: string | undefined): Promise<boolean> {
  const [cost, salt, hash] = stored?.split('$') ?? [String(SCRYPT_COST), '', '00'.repeat(32)];
  const same = timingSafeEqual(await derive(password, salt, Number(cost)), Buffer.from(hash, 'hex'));
  return same && stored !== undefined;
}
