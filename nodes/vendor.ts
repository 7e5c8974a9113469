// The build replaces this file with a bundle, as a verified node may have no runtime dependencies.
export { default as Big } from 'big.js';

export { distance as editDistance } from 'fastest-levenshtein';
export { XMLParser, XMLValidator } from 'fast-xml-parser';
export {
	getCountries,
	isSupportedCountry,
	parsePhoneNumberFromString,
} from 'libphonenumber-js/min';
export { default as pLimit } from 'p-limit';
