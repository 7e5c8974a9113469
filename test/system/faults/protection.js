const dist = (name) => require(`../../../dist/nodes/${name}`);

/** What an ordinary node does: repeat any call that failed, and any item on Retry On Fail. */
function removeProtection() {
	const { Sender } = dist('paypal/transport/sender');
	Sender.prototype.write = Sender.prototype.read;
	dist('PayPalInvoice/run/journal').Journal.prototype.once = (_, __, work) => work({});

	const { RestClient } = dist('paypal/rest/client');
	RestClient.prototype.write = function (call) {
		return this.read({ ...call, requestId: undefined });
	};

	// Takes the next number without waiting to see whose the last one is.
	dist('paypal/once/seriesCounter').SeriesCounter.prototype.showsNext = async function () {
		return this.taken.add(this.next);
	};

	// Looks once for the key, and does not wait for its own series to show.
	dist('paypal/once/newSeries').createSeriesOnce = async (gateway, order) => {
		const [known] = await dist('paypal/queries/series').seriesWithKey(
			gateway,
			order.fields.tag?.key ?? '',
		);
		const series =
			known ?? (await gateway.recurring.get((await gateway.recurring.create(order)).seriesId));
		return {
			series: order.activate
				? await dist('paypal/once/series').activateSeriesOnce(gateway, series)
				: series,
		};
	};
}

module.exports = { removeProtection };
