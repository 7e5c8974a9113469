import { InputError } from '../../invoice/input/problems';
import { inflated } from '../../reading/zip';

// A logo, checked before the PDF library unpacks it, and unpacked once for all the documents that show it.

const MAX_PIXELS = 2_000_000;
/** Four channels of 16 bits. */
const MOST_BYTES_A_PIXEL = 8;

export const BAD_LOGO =
	'Logo Field: holds no PNG or JPEG picture that can be read. Save the logo again as PNG.';
const TOO_LARGE =
	'Logo Field: holds a picture of over two million pixels, or in CMYK. Save it as a PNG of about 600 pixels in width.';

/** As much of the library's picture as is used here. It has a PNG's steps only for a PNG. */
export interface Picture extends Partial<Record<(typeof DECODING_STEPS)[number], () => void>> {
	width: number;
	height: number;
	colorSpace?: string;
	imgData?: Uint8Array;
	alphaChannel?: Uint8Array;
}

const DECODING_STEPS = ['splitAlphaChannel', 'loadIndexedAlphaChannel', 'decodeData'] as const;

/** A run's documents all have one logo, so the last is all that is worth keeping. */
let last:
	| {
			bytes: Buffer;
			isSound: Promise<boolean>;
			decoded?: Pick<Picture, 'imgData' | 'alphaChannel'>;
	  }
	| undefined;

/** Whether a PNG's data are whole, and unpack to no more than its pixels can hold. */
async function unpacksSoundly({
	width,
	height,
	imgData = new Uint8Array(),
}: Picture): Promise<boolean> {
	// Each row has a byte of its own, and an interlaced picture has up to twice the rows.
	const most = height * (width * MOST_BYTES_A_PIXEL + 2) + 64;
	const slices = Array.from({ length: Math.ceil(imgData.length / 4096) }, (_, index) =>
		imgData.subarray(index * 4096, (index + 1) * 4096),
	);
	const packed = new ReadableStream<Uint8Array>({
		pull(controller) {
			const slice = slices.shift();
			if (slice) controller.enqueue(slice);
			else controller.close();
		},
	});
	let size = 0;
	try {
		for await (const chunk of inflated(packed, 'deflate'))
			if ((size += chunk.length) > most) return false;
	} catch {
		return false;
	}
	return size >= height + (width * height) / 8;
}

/** A JPEG's last scan is followed by the mark for its end. */
const isWholeJpeg = (bytes: Buffer): boolean =>
	bytes.lastIndexOf('ffd9', undefined, 'hex') > bytes.lastIndexOf('ffda', undefined, 'hex');

export async function prepareLogo(picture: Picture, bytes: Buffer): Promise<Picture> {
	if (picture.width * picture.height > MAX_PIXELS || picture.colorSpace === 'DeviceCMYK')
		throw new InputError([TOO_LARGE]);
	const logo = (last = last?.bytes.equals(bytes)
		? last
		: {
				bytes,
				isSound: picture.decodeData ? unpacksSoundly(picture) : Promise.resolve(isWholeJpeg(bytes)),
			});
	if (!(await logo.isSound)) throw new InputError([BAD_LOGO]);
	for (const step of DECODING_STEPS) {
		const decode = picture[step]?.bind(picture);
		picture[step] = () => {
			if (!logo.decoded) decode?.();
			Object.assign(
				picture,
				(logo.decoded ??= { imgData: picture.imgData, alphaChannel: picture.alphaChannel }),
			);
		};
	}
	return picture;
}
