// The build replaces this file with a second bundle, which is loaded only when a PDF is first made.
export { default as regularFont } from '@expo-google-fonts/noto-sans/400Regular/NotoSans_400Regular.ttf';
export { default as boldFont } from '@expo-google-fonts/noto-sans/600SemiBold/NotoSans_600SemiBold.ttf';
export { create as openFont } from 'fontkit';
export { default as PdfDocument } from 'pdfkit';
export { encode as encodeQr } from 'uqr';
