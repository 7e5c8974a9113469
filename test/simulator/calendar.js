const zoneName = new Intl.DateTimeFormat('en-CA', {
	timeZone: 'America/Los_Angeles',
	timeZoneName: 'longOffset',
});

const offsets = new Map();

/** Intl is slow, so it is asked once for each hour. */
function pacific(instant) {
	const hour = Math.floor(instant / 36e5);
	if (!offsets.has(hour)) offsets.set(hour, zoneName.format(instant).slice(-6));
	const offset = offsets.get(hour);
	const local = new Date(instant + Number(offset.slice(0, 3)) * 36e5).toISOString();
	return { day: local.slice(0, 10), time: local.slice(11, 19), offset };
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
