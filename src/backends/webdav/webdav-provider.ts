import { Failure } from '../../engine/errors/failure';
import { PathType } from '../../engine/path/path-type';
import { addressUnder } from '../../engine/provider/address';
import type { Outcome, Space } from '../../engine/provider/provider';
import { storeConfiguration } from '../kit';
import type { Kind } from '../remote/protocol';
import { outcomeOf } from '../remote/remote-content';
import { toTuning } from '../remote/remote-options';
import { remotePlatform, RemoteProvider } from '../remote/remote-provider';
import { toSettings, type WebDavOptions } from './webdav-settings';

/** The files under a base URL of a WebDAV server. The server first hears of it with the first operation. */
export class WebDavProvider extends RemoteProvider {
  /** @param uri As `normalizeUri` gives it. */
  constructor(uri: string, options: WebDavOptions, script: string) {
    const settings = toSettings(uri, options);
    const address = addressUnder(uri, PathType.unix());
    super({ uri, address, script, settings, tuning: toTuning(options) }, storeConfiguration(), remotePlatform);
  }

  /** The quota of RFC 4331, where the server has one. */
  override space(path: string): Space | Failure {
    const quota = this.access(path, 0) ?? this.bridge.call('quota');
    if (quota instanceof Failure) return quota;
    if (quota === undefined) return Failure.unsupported.because('This server does not tell its size');
    return { blockSize: 1, total: quota.used + quota.free, free: quota.free, files: 0 };
  }

  protected override move(from: string, to: string, kind: Kind): Outcome {
    return outcomeOf(this.bridge.call('move', from, to, kind));
  }
}
