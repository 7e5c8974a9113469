// Writes zip archives and workbooks, for inputs that no spreadsheet program would save.
const { crc32, deflateRawSync } = require('node:zlib');

function zipOf(files) {
	const [parts, directory] = [[], []];
	let offset = 0;
	for (const [path, content] of Object.entries(files)) {
		const [name, data] = [Buffer.from(path), Buffer.from(content)];
		const packed = deflateRawSync(data);
		const about = Buffer.alloc(26);
		about.writeUInt16LE(20);
		about.writeUInt16LE(8, 4);
		[crc32(data), packed.length, data.length, name.length].forEach((value, index) =>
			about.writeUInt32LE(value, 10 + 4 * index),
		);
		const place = Buffer.alloc(14);
		place.writeUInt32LE(offset, 10);
		parts.push(Buffer.from('504b0304', 'hex'), about, name, packed);
		directory.push(Buffer.from('504b01021400', 'hex'), about, place, name);
		offset += 30 + name.length + packed.length;
	}
	const [listing, end] = [Buffer.concat(directory), Buffer.alloc(22)];
	end.write('504b0506', 'hex');
	for (const at of [8, 10]) end.writeUInt16LE(Object.keys(files).length, at);
	end.writeUInt32LE(listing.length, 12);
	end.writeUInt32LE(offset, 16);
	return Buffer.concat([...parts, listing, end]);
}

/** A row is a list of texts, or an object of texts by their columns' letters. */
function partsOfWorkbook(rows, sheet = 'Sheet1') {
	const cell = ([column, text], line) =>
		`<c ${/^\d/.test(column) ? '' : `r="${column}${line}" `}t="inlineStr"><is><t>${text}</t></is></c>`;
	const data = rows.map(
		(row, index) =>
			`<row>${Object.entries(row)
				.map((each) => cell(each, index + 1))
				.join('')}</row>`,
	);
	return {
		'xl/workbook.xml': `<workbook><sheets><sheet name="${sheet}" r:id="r1"/></sheets></workbook>`,
		'xl/_rels/workbook.xml.rels':
			'<Relationships><Relationship Id="r1" Type="x/worksheet" Target="s.xml"/></Relationships>',
		'xl/s.xml': `<worksheet><sheetData>${data.join('')}</sheetData></worksheet>`,
	};
}

const workbookOf = (...args) => zipOf(partsOfWorkbook(...args));

module.exports = { zipOf, partsOfWorkbook, workbookOf };
