const dist = (name) => require(`../../../dist/nodes/${name}`);

/** What an ordinary node does: repeat any call that failed, and any item on Retry On Fail. */
function removeProtection() {
	const { Sender } = dist('paypal/transport/sender');
	Sender.prototype.write = Sender.prototype.read;
	dist('PayPalInvoice/run/retryLog').RetryLog.prototype.once = (_, __, work) => work({});

	const { RestClient } = dist('paypal/rest/client');
	RestClient.prototype.write = function (call) {
		return this.read({ ...call, requestId: undefined });
	};

	// Takes the next number without waiting to see whose the last one is.
	dist('jobs/billing/numberCounter').NumberCounter.prototype.holderOf = async function (number) {
		this.taken.set(this.next, { number });
		return { number };
	};

	// Looks once for the key, and does not wait for its own recurring invoice to show.
	dist('jobs/recurring/create').createRecurringOnce = async (gateway, order) => {
		const { recurringWithKey } = dist('jobs/recurring/list');
		const { activateRecurringOnce } = dist('jobs/recurring/change');
		const [known] = await recurringWithKey(gateway, order.fields.tag?.key ?? '');
		const made =
			known ?? (await gateway.recurring.get((await gateway.recurring.create(order)).seriesId));
		return { recurring: order.activate ? await activateRecurringOnce(gateway, made) : made };
	};
}

module.exports = { removeProtection };
