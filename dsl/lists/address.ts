const MAX_ADDRESS_LENGTH = 255;

const DIGITS = /^[\d*#]+$/;
const SEPARATORS = /[\s()./\u2010-\u2015\u2212-]/g;
const INVISIBLE = /\p{Cf}/gu;
const PADDING = /^[\p{Cc}\p{Cf}]+|[\p{Cc}\p{Cf}]+$/gu;
const SCIENTIFIC = /^[+-]?\d+(?:[.,]\d+)?E[+-]?\d+$/i;
const DECIMAL = /^\d+(?:\.0+|,\d\d?)$/;
const THOUSANDS = /^\d{1,3}(?:[,'’]\d{3})+$/;
const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;
const URI_OR_DOMAIN = /^(?:(?:sips?|urn):\S+|\S*@\S+|[\w-]*(?:\.[\w-]+)*\.[a-z][\w-]+)$/i;

export type AddressResult = string | { readonly problem: string };

/** A cell without what spreadsheets add to keep it as text, and without padding. */
export function cleanCell(cell: string): string {
  return cell
    .replace(PADDING, '')
    .trim()
    .replace(/^="(.*)"$|^'(?=[\d+])(.*?)'?$/, '$1$2');
}

/** A number becomes its digits, as session fields hold them. URIs, domains and IPv4 addresses stay as they are. */
export function parseAddress(cell: string): AddressResult {
  if (cell.length > MAX_ADDRESS_LENGTH) return tooLong();
  if (DIGITS.test(cell)) return cell;
  const text = cleanCell(cell).replace(INVISIBLE, '').normalize('NFKC');
  if (text === '') return { problem: 'this row has no address' };
  if (SCIENTIFIC.test(text)) {
    return {
      problem: `${text} is a number that a spreadsheet put in scientific notation, which loses digits; format the column as text and enter it again`,
    };
  }
  if (DECIMAL.test(text)) return { problem: `${text} was saved as a decimal number; format the column as text` };
  if (THOUSANDS.test(text)) return text.replace(/\D/g, '');
  if (IPV4.test(text)) return text;
  const digits = text
    .replace(/^tel:/i, '')
    .replace(/^(\+\d{1,3}\s*)\(0\)/, '$1')
    .replace(SEPARATORS, '')
    .replace(/^\+/, '');
  if (DIGITS.test(digits)) return digits;
  if (URI_OR_DOMAIN.test(text)) return parseName(text);
  return { problem: `"${text}" is not a number, a URI or a domain` };
}

/** For a list of any text, such as the names of senders. Numbers are still read as numbers. */
export function parseAddressOrName(cell: string): AddressResult {
  const address = parseAddress(cell);
  const text = cleanCell(cell);
  return typeof address === 'string' || text === '' || SCIENTIFIC.test(text) ? address : parseName(text);
}

/** Whether the cell was meant as an address, even if it is a damaged one. */
export function resemblesAddress(cell: string): boolean {
  const text = cleanCell(cell);
  if (/^(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|#+|\*+)$/.test(text)) return false;
  return (
    typeof parseAddress(text) === 'string' ||
    SCIENTIFIC.test(text) ||
    DECIMAL.test(text) ||
    /^\+\d|^\d{3}\w*$/.test(text)
  );
}

function parseName(text: string): AddressResult {
  if (text.length > MAX_ADDRESS_LENGTH) return tooLong();
  const foreign = /[^ -\xff]/u.exec(text);
  return foreign ? { problem: `an address cannot hold the character ${JSON.stringify(foreign[0])}` } : text;
}

function tooLong(): AddressResult {
  return { problem: `an address may have at most ${MAX_ADDRESS_LENGTH} characters` };
}
