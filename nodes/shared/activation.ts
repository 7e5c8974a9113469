/** Whether n8n is taking up a workflow that was published before it started, rather than a person publishing one. */
export function isStartingUp(context: { getActivationMode(): string }): boolean {
	return ['init', 'leadershipChange'].includes(context.getActivationMode());
}
