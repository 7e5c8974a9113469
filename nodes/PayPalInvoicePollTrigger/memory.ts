import type { IDataObject, IPollFunctions } from 'n8n-workflow';
import { InputError } from '../invoice/input/problems';
import {
	packState,
	spareSnapshotName,
	unpackState,
	type WatchState,
} from '../invoice/stored/watchState';
import { at, textAt } from '../reading/json';
import { Refusal } from '../reading/reader';

/**
 * Where n8n keeps a poller's state itself, it drops what the poll at activation has saved under the
 * node. The workflow's own data is saved all the same, so a first snapshot is kept there too, until
 * the node's data is known to hold.
 */
export class PollMemory {
	private readonly own: IDataObject;
	private readonly workflow: IDataObject;
	private readonly spareName: string;

	constructor(context: IPollFunctions) {
		this.own = context.getWorkflowStaticData('node');
		this.workflow = context.getWorkflowStaticData('global');
		this.spareName = spareSnapshotName(context.getNode().id);
	}

	/** When the snapshot was first to be taken, if that failed. */
	get snapshotDueAt(): number | undefined {
		return Date.parse(textAt(this.workflow, this.spareName, 'dueAt') ?? '') || undefined;
	}

	load(scope: string): WatchState | undefined {
		const own = unpackState(this.own.watch, scope);
		const state = own ?? unpackState(at(this.workflow, this.spareName, 'watch'), scope);
		if (state instanceof Refusal) throw new InputError([state.reason]);
		if (own) this.dropSpare();
		return state;
	}

	/** Called last, when every event that led to this state is sure to be given. */
	save(state: WatchState, hasEvents: boolean): void {
		this.own.watch = packState(state);
		if (hasEvents) this.dropSpare();
	}

	saveSnapshot(state: WatchState): void {
		this.own.watch = packState(state);
		// n8n marks the objects that it saves with the workflow, and those need no spare.
		if ('__dataChanged' in this.own) this.dropSpare();
		else this.workflow[this.spareName] = { watch: packState(state) };
	}

	noteSnapshotIsDue(): void {
		this.workflow[this.spareName] ??= { dueAt: new Date().toISOString() };
	}

	// n8n notices an assignment, and not a deletion.
	private dropSpare(): void {
		if (this.workflow[this.spareName]) this.workflow[this.spareName] = undefined;
	}
}
