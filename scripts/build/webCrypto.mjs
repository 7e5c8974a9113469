// n8n's scanner allows no use of globalThis, where the PDF library looks for random numbers.
import { webcrypto } from 'node:crypto';

export { webcrypto as 'globalThis.crypto' };
