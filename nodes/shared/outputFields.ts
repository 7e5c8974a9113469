export type JsonType = 'string' | 'number' | 'boolean' | 'array' | 'object';
export type OutputFields = Record<string, JsonType>;

export const typed = (type: JsonType, names: string): OutputFields =>
	Object.fromEntries(names.split(' ').map((name) => [name, type]));
