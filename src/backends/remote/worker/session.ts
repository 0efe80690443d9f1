import { serve } from '../bridge/serve';
import type { FileTicket, Service } from '../protocol';
import type { Connect } from './backend';
import { Draft, type Server } from './draft';
import { RequestError, toRequestError } from './request-error';
import { Patience } from './patience';
import { Turns } from './turns';

type Asynchronous<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Result>
    : never;
};

/** The worker's side of one file system. */
interface Session extends Asynchronous<Service> {
  end(): void;
}

/** Makes this thread the worker for one kind of server. */
export function serveBackend<Settings>(connect: Connect<Settings>): void {
  serve(
    () => createSession(connect),
    (error) => {
      const { reason, message, code } = toRequestError(error);
      return { reason, detail: message, code };
    },
  );
}

function createSession<Settings>(connect: Connect<Settings>): Session {
  // `connect` is the first call, and there is no other if it fails.
  let server: Server;
  const drafts = new Map<number, Draft>();
  const turns = new Turns<number>();

  const inTurn = <T>(ticket: FileTicket, action: (draft: Draft) => Promise<T>): Promise<T> =>
    turns.take(ticket.id, () => {
      const draft = drafts.get(ticket.id) ?? new Draft(server, ticket);
      drafts.set(ticket.id, draft);
      draft.path = ticket.path;
      return action(draft);
    });

  return {
    async connect(tuning, settings) {
      const patience = new Patience(tuning);
      // The provider of the same entry point made the settings.
      const backend = await connect(settings as Settings, tuning, patience);
      server = { backend, tuning, patience, changes: new Turns() };
    },
    stat: (path) => server.backend.stat(path),
    list: (path) => server.backend.list(path),
    isEmpty: (path) => server.backend.isEmpty(path),
    create: (path, kind) => server.changes.take(path, () => server.backend.create(path, kind)),
    remove: (path, kind) => server.changes.take(path, () => server.backend.remove(path, kind)),
    copy: (from, to, replace) => server.changes.take(to, () => server.backend.copy(from, to, replace)),
    move: (from, to, kind) => server.changes.take(to, () => server.backend.move?.(from, to, kind) ?? unsupported()),
    update: (path, attributes) => server.backend.update?.(path, attributes) ?? unsupported(),
    quota: () => server.backend.quota?.() ?? unsupported(),

    read: (file, target, position) => inTurn(file, (draft) => draft.read(target, position)),
    write: (file, source, position) => inTurn(file, (draft) => draft.write(source, position).then(() => source)),
    resize: (file, size) => inTurn(file, (draft) => draft.resize(size)),
    save: (file) => inTurn(file, (draft) => draft.save()),
    release: (file) => inTurn(file, (draft) => draft.release().finally(() => drafts.delete(file.id))),

    end() {
      for (const draft of drafts.values()) void draft.release();
      server?.backend.close();
    },
  };
}

function unsupported(): Promise<never> {
  return Promise.reject(new RequestError('unsupported', 'This store cannot do that'));
}
