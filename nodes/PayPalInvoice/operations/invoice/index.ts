import { adjust } from './adjust';
import { cancel } from './cancel';
import { create, createAndSend } from './create';
import { deleteInvoice } from './delete';
import { deletePayment, deleteRefund } from './deleteTransaction';
import { generateNumber } from './generateNumber';
import { generateQrCode } from './generateQrCode';
import { get } from './get';
import { getAll } from './getAll';
import { getDocument } from './getDocument';
import { markAsPaid } from './markAsPaid';
import { markAsRefunded } from './markAsRefunded';
import { markAsUnpaid } from './markAsUnpaid';
import { matchBankPayments } from './matchBankPayments';
import { preview } from './preview';
import { reconcileLedger } from './reconcile';
import { refund } from './refund';
import { remind } from './remind';
import { send } from './send';
import { stopReminders } from './stopReminders';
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
	reconcileLedger,
	refund,
	remind,
	send,
	stopReminders,
	update,
];
