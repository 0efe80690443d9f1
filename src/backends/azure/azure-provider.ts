import { Failure } from '../../engine/errors/failure';
import type { Platform } from '../../engine/platform/platform';
import type { AttributeChanges, Outcome } from '../../engine/provider/provider';
import { storeConfiguration } from '../kit';
import { outcomeOf } from '../remote/remote-content';
import { toTuning } from '../remote/remote-options';
import { remotePlatform, RemoteProvider } from '../remote/remote-provider';
import { toSettings, type AzureOptions } from './azure-settings';
import { addressOf, uriOf } from './azure-uri';
import { blobView } from './blob-view';
import { containerPaths, containerPathType } from './container-paths';

const azurePlatform: Platform = {
  ...remotePlatform,
  paths: containerPaths,
  limits: { ...remotePlatform.limits, checkName },
};

/** The containers of one storage account. Opening it creates those that are missing. */
export class AzureProvider extends RemoteProvider {
  constructor(
    readonly endpoint: string,
    options: Partial<AzureOptions>,
    script: string,
  ) {
    const settings = toSettings(endpoint, options);
    const roots = settings.containers.map((name) => `${name}:`);
    const configuration = storeConfiguration(containerPathType, ...roots)
      .toBuilder()
      .addAttributeProvider(blobView)
      .build();
    const setup = { uri: uriOf(endpoint), address: addressOf(endpoint), script, settings };
    super({ ...setup, tuning: toTuning(options) }, configuration, azurePlatform);
  }

  storeNameOf(root: string): string {
    return root.slice(0, -1);
  }

  protected override update(path: string, { accessed, modified, born, extended }: AttributeChanges): Outcome {
    if ((accessed ?? modified ?? born) !== undefined) return Failure.unsupported.because('Azure sets the times itself');
    return outcomeOf(this.bridge.call('update', path, Object.fromEntries(extended ?? [])));
  }
}

function checkName(name: string): Outcome {
  if (name.includes(':')) return Failure.illegalName.because('A colon may stand only at the end of the root');
  if (name.includes('\\')) return Failure.illegalName.because('Azure would turn the backslash into a slash');
  return name.isWellFormed() ? undefined : Failure.illegalEncoding;
}
