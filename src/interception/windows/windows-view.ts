import { findCaller } from '../callers';
import { currentView, type View } from '../view';

/** The view, if it is of Windows and the call is not a tool's. */
export function windowsView(): View | undefined {
  const view = currentView();
  return view?.platform.name === 'win32' && findCaller().caller !== 'tool' ? view : undefined;
}
