import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '../model/errors.js';
import { FILE_LIMIT, MOST_FILE_BYTES } from './files.js';

const GZIP = '1f8b';

/** By the contents and not the name, since a browser may unpack a download and keep its name. */
export function unpacked(bytes: Buffer, path: string): Buffer {
  if (bytes.toString('hex', 0, 2) !== GZIP) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_FILE_BYTES });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') {
      throw new InputError(`${path}: the file is too large when unpacked; the limit is ${FILE_LIMIT}`);
    }
    const cause = code === 'Z_BUF_ERROR' ? `it ends early, after ${bytes.length} bytes` : messageOf(error);
    throw new InputError(`${path}: the gzip file is damaged: ${cause}`);
  }
}
