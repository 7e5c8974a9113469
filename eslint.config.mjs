import js from '@eslint/js';
import { n8nCommunityNodesPlugin } from '@n8n/eslint-plugin-community-nodes';
import nodesBase from 'eslint-plugin-n8n-nodes-base';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noCircle } from './scripts/importCircles.mjs';

const SOURCE = ['{nodes,credentials}/**/*.ts'];

const OVER_PAYPAL = ['shared', 'jobs'];
const OVER_INVOICE = [...OVER_PAYPAL, 'paypal', 'orders', 'documents'];

const forbidImports = (files, ...patterns) => ({
	files,
	rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const unbundled = {
	regex: '^(?!\\.|n8n-workflow$|luxon$|node:crypto$)',
	message: 'n8n does not provide this library: bundle it through nodes/vendor.ts.',
};
const above = (...layers) => ({
	regex: `^(\\.\\./)+(nodes/)?(${['PayPalInvoice\\w*', 'credentials', ...layers].join('|')})/`,
	message:
		'Imports point down: the nodes → shared/ → jobs/ → paypal/ and orders/ → invoice/ → reading/.',
});
const apis = {
	regex: '/(classic|rest)/',
	message: 'Only shared/ and the webhook trigger know which API is in use: go through the gateway.',
};
const n8n = {
	regex: '^n8n-workflow$',
	message: 'This folder imports nothing from n8n.',
};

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
		plugins: { layout: { rules: { 'no-circle': noCircle } } },
		rules: {
			'layout/no-circle': 'error',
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

	forbidImports(['credentials/**/*.ts', 'nodes/*/**/*.ts'], unbundled, above()),
	forbidImports(
		['nodes/{PayPalInvoice,PayPalInvoicePollTrigger}/**/*.ts'],
		unbundled,
		above(),
		apis,
	),
	forbidImports(['nodes/PayPalInvoice/fields/**/*.ts'], unbundled, above(), apis, {
		regex: '^\\.\\./(input|operations|run)/|/(jobs|paypal)/',
		allowTypeImports: true,
		message: 'fields/ only declares: reading belongs in input/, and work in jobs/.',
	}),
	forbidImports(['nodes/jobs/**/*.ts'], unbundled, above('shared'), apis, n8n),
	forbidImports(['nodes/paypal/**/*.ts'], unbundled, above(...OVER_PAYPAL, 'orders'), apis),
	forbidImports(['nodes/orders/**/*.ts'], unbundled, above(...OVER_PAYPAL, 'paypal'), n8n),
	forbidImports(
		['nodes/documents/**/*.ts'],
		unbundled,
		above(...OVER_PAYPAL, 'paypal', 'orders'),
		n8n,
	),
	forbidImports(['nodes/invoice/**/*.ts'], unbundled, above(...OVER_INVOICE), n8n),
	forbidImports(['nodes/reading/**/*.ts'], unbundled, above(...OVER_INVOICE, 'invoice'), n8n),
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
