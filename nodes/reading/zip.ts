// As much of the zip format as a workbook needs. Its parts are unpacked as streams, so that none is ever held whole.
import { rest } from '../pace';
import { likelyEncoding } from './encodings';
import { UnreadableFile } from './tables/grid';

export const MAX_UNPACKED_MEGABYTES = 200;

const END_MARK = Buffer.from('504b0506', 'hex');
const ENTRY_MARK = 0x02014b50;
const GZIP_START = Buffer.from('1f8b08000000000000ff', 'hex');
/** In a size or an offset: the value is in the ZIP64 extension. */
const SEE_ZIP64 = 0xffffffff;
/** The most that a block of deflate holds uncompressed. */
const SLICE = 0xffff;

export const damaged = (): UnreadableFile =>
	new UnreadableFile('is damaged or cut short. Export it again.');

const tooLarge = (): UnreadableFile =>
	new UnreadableFile(
		`is a workbook that unpacks to more than the limit of ${MAX_UNPACKED_MEGABYTES} MB. Export a shorter period, or name the one Sheet to read in Options.`,
	);

interface Part {
	isStored: boolean;
	checksum: number;
	size: number;
	packedSize: number;
	offset: number;
}

function zip64Values(extra: Buffer): number[] {
	for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
		const count = extra.readUInt16LE(at + 2) >> 3;
		if (extra.readUInt16LE(at) === 1)
			return Array.from({ length: count }, (_, index) =>
				Number(extra.readBigUInt64LE(at + 4 + 8 * index)),
			);
	}
	return [];
}

function partsIn(bytes: Buffer): Map<string, Part> {
	const end = bytes.lastIndexOf(END_MARK);
	if (end < 0) throw damaged();
	let at = bytes.readUInt32LE(end + 16);
	if (at === SEE_ZIP64)
		at = Number(bytes.readBigUInt64LE(Number(bytes.readBigUInt64LE(end - 12)) + 48));
	const parts = new Map<string, Part>();
	while (bytes.readUInt32LE(at) === ENTRY_MARK) {
		const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) =>
			bytes.readUInt16LE(at + field),
		);
		const extraAt = at + 46 + nameLength;
		const wide = zip64Values(bytes.subarray(extraAt, extraAt + extraLength));
		const [size, packedSize, offset] = [24, 20, 42]
			.map((field) => bytes.readUInt32LE(at + field))
			.map((value) => (value === SEE_ZIP64 ? (wide.shift() ?? 0) : value));
		const name = bytes
			.toString('utf8', at + 46, extraAt)
			.replaceAll('\\', '/')
			.toLowerCase();
		parts.set(name, {
			isStored: bytes.readUInt16LE(at + 10) === 0,
			checksum: bytes.readUInt32LE(at + 16),
			size,
			packedSize,
			offset,
		});
		at = extraAt + extraLength + commentLength;
	}
	return parts;
}

/** A part as gzip, whose checksum and size the platform then verifies: damage must not pass for other figures. */
function* asGzip(packed: Buffer, { isStored, checksum, size }: Part): Generator<Buffer, void> {
	yield GZIP_START;
	for (let at = 0; at < packed.length; at += SLICE) {
		const slice = packed.subarray(at, at + SLICE);
		const { length } = slice;
		if (isStored)
			yield Buffer.from([
				Number(at + SLICE >= packed.length),
				length,
				length >> 8,
				~length,
				~length >> 8,
			]);
		yield slice;
	}
	const end = Buffer.alloc(8);
	end.writeUInt32LE(checksum);
	end.writeUInt32LE(size, 4);
	yield end;
}

/** Unpacks as it is read. The reader may stop at any chunk. */
export async function* inflated(
	packed: ReadableStream,
	format: 'gzip' | 'deflate',
): AsyncGenerator<Uint8Array> {
	const stream = packed.pipeThrough<Uint8Array>(new DecompressionStream(format));
	try {
		yield* stream.values({ preventCancel: true });
	} finally {
		// Canceling in the turn of the last read makes Node 20 throw where nothing can catch it.
		await rest();
		await stream.cancel().catch(() => undefined);
	}
}

export class Archive {
	private readonly parts: Map<string, Part>;
	private unpacked = 0;

	constructor(private readonly bytes: Buffer) {
		this.parts = partsIn(bytes);
	}

	get names(): string[] {
		return [...this.parts.keys()];
	}

	/** Refuses at once if these parts are past the limit. */
	expect(names: string[]): void {
		const size = names.reduce(
			(total, name) => total + (this.parts.get(name.toLowerCase())?.size ?? 0),
			this.unpacked,
		);
		if (size > MAX_UNPACKED_MEGABYTES * 1e6) throw tooLarge();
	}

	async *text(name: string): AsyncGenerator<string> {
		const { bytes } = this;
		const part = this.parts.get(name.toLowerCase());
		if (!part) throw damaged();
		this.expect([name]);
		const start =
			part.offset +
			30 +
			bytes.readUInt16LE(part.offset + 26) +
			bytes.readUInt16LE(part.offset + 28);
		const slices = asGzip(bytes.subarray(start, start + part.packedSize), part);
		const packed = new ReadableStream<Buffer>({
			pull(controller) {
				const { value } = slices.next();
				if (value) controller.enqueue(value);
				else controller.close();
			},
		});
		let decoder: InstanceType<typeof TextDecoder> | undefined;
		let size = 0;
		for await (const chunk of inflated(packed, 'gzip')) {
			// An archive's word on its sizes is not taken on trust.
			if ((size += chunk.length) > part.size) throw damaged();
			decoder ??= new TextDecoder(likelyEncoding(Buffer.from(chunk)));
			yield decoder.decode(chunk, { stream: true });
		}
		if (size !== part.size) throw damaged();
		this.unpacked += size;
	}
}
