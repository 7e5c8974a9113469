import js from '@eslint/js';
import { n8nCommunityNodesPlugin } from '@n8n/eslint-plugin-community-nodes';
import nodesBase from 'eslint-plugin-n8n-nodes-base';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const SOURCE = ['{nodes,credentials}/**/*.ts'];

const forbidImports = (files, ...patterns) => ({
	files,
	rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const unbundled = {
	regex: '^(?!\\.|n8n-workflow$|luxon$|node:crypto$)',
	message: 'n8n does not provide this library: bundle it through nodes/vendor.ts.',
};
const nodes = { regex: '/PayPalInvoice(Trigger)?/', message: 'Nothing imports from a node.' };
const apis = {
	regex: '/(classic|rest)/',
	message: 'Only connect.ts and the trigger know which API is in use: go through the gateway.',
};
const outsideModel = (depth) => ({
	regex: `^n8n-workflow$|^(\\.\\./){${depth}}(?!(\\.\\./)vendor$)`,
	message: 'The invoice model is pure: it imports nothing from n8n or the rest of the package.',
});

export default defineConfig(
	{ ignores: ['dist', 'test-results'] },
	{
		files: ['**/*.{js,mjs}'],
		extends: [js.configs.recommended],
		languageOptions: { globals: { ...globals.node, ...globals.jest } },
		rules: { 'no-unused-vars': ['error', { ignoreRestSiblings: true }] },
	},
	{
		files: SOURCE,
		extends: [js.configs.recommended, typescript.configs.recommendedTypeChecked],
		languageOptions: { parserOptions: { projectService: true } },
		rules: {
			'no-console': 'error',
			'@typescript-eslint/explicit-module-boundary-types': 'error',
			'@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
			// n8n's interfaces ask for async methods whether or not they wait.
			'@typescript-eslint/require-await': 'off',
		},
	},

	// n8n's two plugins, configured as in its scanner.
	{ files: [...SOURCE, 'package.json'], extends: [n8nCommunityNodesPlugin.configs.recommended] },
	{ plugins: { 'n8n-nodes-base': nodesBase } },
	{
		files: ['package.json'],
		languageOptions: { parser: typescript.parser },
		rules: nodesBase.configs.community.rules,
	},
	{
		files: ['credentials/**/*.ts'],
		rules: {
			...nodesBase.configs.credentials.rules,
			'n8n-nodes-base/cred-class-field-documentation-url-miscased': 'off',
			'n8n-nodes-base/cred-class-field-type-options-password-missing': 'off',
		},
	},
	{
		files: ['nodes/**/*.ts'],
		rules: {
			...nodesBase.configs.nodes.rules,
			'n8n-nodes-base/node-class-description-inputs-wrong-regular-node': 'off',
			'n8n-nodes-base/node-class-description-outputs-wrong': 'off',
			'n8n-nodes-base/node-param-type-options-max-value-present': 'off',
		},
	},

	// Imports point one way: PayPalInvoice*/ → paypal/ → paypal/invoice/.
	forbidImports(['credentials/**/*.ts', 'nodes/PayPalInvoiceTrigger/**/*.ts'], unbundled, nodes),
	forbidImports(['nodes/PayPalInvoice/**/*.ts', 'nodes/paypal/**/*.ts'], unbundled, nodes, apis),
	forbidImports(['nodes/paypal/connect.ts'], unbundled, nodes),
	forbidImports(['nodes/paypal/invoice/*.ts'], unbundled, outsideModel(1)),
	forbidImports(['nodes/paypal/invoice/*/*.ts'], unbundled, outsideModel(2)),
	{
		files: ['test/simulator/**/*.js'],
		rules: {
			'no-restricted-syntax': [
				'error',
				{
					selector: 'CallExpression[callee.name="require"] > Literal[value=/\\b(dist|nodes)\\b/]',
					message: 'The simulator follows the specs and shares no code with the nodes.',
				},
			],
		},
	},
);
