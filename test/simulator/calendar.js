const parts = new Intl.DateTimeFormat('en-CA', {
	timeZone: 'America/Los_Angeles',
	hourCycle: 'h23',
	timeZoneName: 'longOffset',
	year: 'numeric',
	month: '2-digit',
	day: '2-digit',
	hour: '2-digit',
	minute: '2-digit',
	second: '2-digit',
});

function pacific(instant) {
	const at = Object.fromEntries(
		parts.formatToParts(instant).map(({ type, value }) => [type, value]),
	);
	return {
		day: `${at.year}-${at.month}-${at.day}`,
		time: `${at.hour}:${at.minute}:${at.second}`,
		offset: at.timeZoneName.slice(3),
	};
}

const pacificDay = (instant = Date.now()) => pacific(instant).day;

function pacificTime(instant) {
	const { day, time, offset } = pacific(instant);
	return `${day}T${time}.${String(instant % 1000).padStart(3, '0')}${offset}`;
}

const midnights = new Map();

/** The first instant of a Pacific day, as Classic writes dates. */
function pacificMidnight(day) {
	if (day && !midnights.has(day))
		midnights.set(day, `${day}T00:00:00.000${pacific(Date.parse(`${day}T08:00:00Z`)).offset}`);
	return midnights.get(day);
}

function ipnTime(instant) {
	const { day, time, offset } = pacific(instant);
	const month = new Date(day).toLocaleString('en-US', { month: 'short', timeZone: 'UTC' });
	return `${time} ${month} ${day.slice(8)}, ${day.slice(0, 4)} ${offset === '-07:00' ? 'PDT' : 'PST'}`;
}

const plusDays = (day, days) => new Date(Date.parse(day) + days * 864e5).toISOString().slice(0, 10);

module.exports = { pacificDay, pacificTime, pacificMidnight, ipnTime, plusDays };
