type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** For each form, by its place in the page: the name and the state of each of its controls. */
export type Typed = [form: number, controls: [name: string, state: string | boolean | string[]][]][];

/** The controls that a browser restores after Back. */
function controlsOf(form: HTMLFormElement | undefined): Control[] {
  const all = document.querySelectorAll<Control>('input, textarea, select');
  return [...all].filter(
    (control) =>
      control.form === form &&
      !/^(hidden|password|file|submit|reset|button|image)$/.test(control.type) &&
      !/^off$|\b(cc-|one-time-code|\w+-password)/i.test(
        control.getAttribute('autocomplete') ?? form.getAttribute('autocomplete') ?? '',
      ),
  );
}

function stateOf(control: Control): string | boolean | string[] {
  if ('selectedOptions' in control) return [...control.selectedOptions].map(({ value }) => value);
  return /^(checkbox|radio)$/.test(control.type) ? (control as HTMLInputElement).checked : control.value;
}

export function noteTyped(forms: HTMLFormElement[]): Typed {
  return forms.map((form) => [
    [...document.forms].indexOf(form),
    controlsOf(form).map((control) => [control.name, stateOf(control)]),
  ]);
}

/** Fills the forms in again. As in a browser's own restoring, no event fires. */
export function restoreTyped(typed: Typed): void {
  if (document.readyState === 'loading')
    return document.addEventListener('DOMContentLoaded', () => restoreTyped(typed));
  for (const [place, states] of typed) {
    for (const control of controlsOf(document.forms[place])) {
      const index = states.findIndex(([name]) => name === control.name);
      const state = index < 0 ? undefined : states.splice(index, 1)[0]![1];
      if (typeof state !== typeof stateOf(control)) continue;
      if (typeof state === 'string') control.value = state;
      else if (typeof state === 'boolean') (control as HTMLInputElement).checked = state;
      else for (const option of (control as HTMLSelectElement).options) option.selected = state!.includes(option.value);
    }
  }
}
