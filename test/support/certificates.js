// A throwaway certificate authority, for TLS and mutual TLS with the simulator.
const { generateKeyPairSync, randomBytes } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { pki, md } = require('node-forge');

const newKey = () =>
	generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({
		type: 'pkcs1',
		format: 'pem',
	});

function issue(commonName, extensions, authority, key = newKey()) {
	const ownKey = pki.privateKeyFromPem(key);
	const certificate = pki.createCertificate();
	certificate.publicKey = pki.setRsaPublicKey(ownKey.n, ownKey.e);
	certificate.serialNumber = `01${randomBytes(8).toString('hex')}`;
	certificate.validity.notBefore = new Date(Date.now() - 864e5);
	certificate.validity.notAfter = new Date(Date.now() + 864e5);
	certificate.setSubject([{ name: 'commonName', value: commonName, valueTagClass: 12 }]);
	certificate.setIssuer(
		(authority ? pki.certificateFromPem(authority.cert) : certificate).subject.attributes,
	);
	certificate.setExtensions(extensions);
	certificate.sign(authority ? pki.privateKeyFromPem(authority.key) : ownKey, md.sha256.create());
	return { key, cert: pki.certificateToPem(certificate) };
}

/** Gives the environment for a child process that is to trust it. Node reads that only at start. */
function createAuthority(folder) {
	const authority = issue('Simulator test authority', [{ name: 'basicConstraints', cA: true }]);
	const file = path.join(folder, 'authority.pem');
	fs.writeFileSync(file, authority.cert);
	return { NODE_EXTRA_CA_CERTS: file, SIMULATOR_AUTHORITY: JSON.stringify(authority) };
}

function authorityIn(env) {
	if (!env.SIMULATOR_AUTHORITY)
		throw new Error('Run this through its npm script, which sets up TLS.');
	return JSON.parse(env.SIMULATOR_AUTHORITY);
}

function serverTls(env = process.env) {
	const authority = authorityIn(env);
	return {
		...issue(
			'127.0.0.1',
			[{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
			authority,
		),
		ca: authority.cert,
	};
}

// A key is slow to make, and the simulator tells clients apart by name.
let clientKey;
const clientCertificate = (userId, env = process.env) =>
	issue(userId, [], authorityIn(env), (clientKey ??= newKey()));

module.exports = { createAuthority, serverTls, clientCertificate };
