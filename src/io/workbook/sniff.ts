import { InputError } from '../../model/errors.js';

const ZIP = '504b0304';
const OLD_OFFICE = 'd0cf11e0';

/** Whether a file is an .xlsx workbook, by its contents or its name. Other kinds of workbook are refused. */
export function isWorkbook(bytes: Buffer, path: string): boolean {
  const start = bytes.toString('hex', 0, 4);
  if (start === OLD_OFFICE || /\.(xls|xlsb|ods|numbers)$/i.test(path)) {
    throw new InputError(`${path}: cannot read this kind of workbook; save it as .xlsx, without a password`);
  }
  return start === ZIP || /\.xlsx$/i.test(path);
}
