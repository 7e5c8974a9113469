import { adjust } from './adjust';
import { create, createAndSend } from './create';
import { getDocument } from './getDocument';
import { cancel, deleteInvoice, remind, send, stopReminders } from './lifecycle';
import { generateNumber, generateQrCode, get, getAll } from './lookups';
import { matchBankPayments } from './matchBankPayments';
import { preview } from './preview';
import { readRows } from './readRows';
import { reconcileLedger } from './reconcile';
import { deletePayment, deleteRefund, markAsPaid, markAsRefunded, markAsUnpaid } from './recorded';
import { refund } from './refund';
import { update } from './update';

export const invoiceOperations = [
	adjust,
	cancel,
	create,
	createAndSend,
	deleteInvoice,
	deletePayment,
	deleteRefund,
	generateNumber,
	generateQrCode,
	get,
	getDocument,
	getAll,
	markAsPaid,
	markAsRefunded,
	markAsUnpaid,
	matchBankPayments,
	preview,
	readRows,
	reconcileLedger,
	refund,
	remind,
	send,
	stopReminders,
	update,
];
