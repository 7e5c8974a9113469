import type { Fields } from './json';
import { valueAt } from './paths';
import { isBlank, quote } from './reader';
import { squash } from './texts';

export function isEmptyRow(row: Fields): boolean {
	return Object.values(row).every(isBlank);
}

/** A row's cell by its column's name, which may be a path, or be spaced or cased differently. */
export function cellOf(row: Fields, column: string): unknown {
	if (Object.hasOwn(row, column)) return row[column];
	const wanted = squash(column);
	const alike = wanted ? Object.keys(row).filter((key) => squash(key) === wanted) : [];
	if (alike.length === 1) return row[alike[0]];
	return valueAt(row, column);
}

/** Why no row has this column, if none has; it names what usually causes that. */
export function missingColumn(rows: Fields[], column: string): string | undefined {
	if (rows.length === 0) return undefined;
	const columns = Object.keys(rows[0]);
	const has = `the rows have no field ${quote(column)}`;
	// First, as the lenient match on names would see past the NUL between each two letters.
	if (columns.some((name) => name.includes('\0'))) {
		return `${has}, as the file is UTF-16. In Extract From File, set the option Encoding to UTF16LE.`;
	}
	if (rows.some((row) => cellOf(row, column) !== undefined)) return undefined;
	const delimiter = columns.length === 1 ? /[;\t|]/.exec(columns[0])?.[0] : undefined;
	if (delimiter) {
		return `${has}, as the file's columns were not split. In Extract From File, set the option Delimiter to ${quote(delimiter)}.`;
	}
	return `${has}; they have ${columns.slice(0, 12).map(quote).join(', ')}. Enter the field's name, not its value, and make sure that the header is the file's first line.`;
}
