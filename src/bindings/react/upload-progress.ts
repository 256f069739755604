import {
  createElement,
  forwardRef,
  useEffect,
  useImperativeHandle,
  useInsertionEffect,
  useLayoutEffect,
  useRef,
  useState,
  type ForwardedRef,
  type ReactNode,
  type RefAttributes,
} from 'react';
import { DEFERRED, UploadProgress as UploadElement } from '../../element/upload-progress.js';
import { attributeName } from '../../transfer/options/resolve.js';
import { ElementLink, type SortedProps } from './element-link.js';
import type { UploadProgressProps } from './props.js';
import { Rows, RowSlots } from './rows.js';

/** React 18 warns of a layout effect on a server. */
const useCommitEffect = typeof document === 'undefined' ? useEffect : useLayoutEffect;

/** Parts the element's options and the handlers of its events from what is an attribute of any tag. */
function sortProps(props: object): Pick<SortedProps, 'options' | 'handlers'> & { attributes: object } {
  const sorted = { options: {}, handlers: {}, attributes: {} };
  // Lit lists all of a class's properties only once its attributes have been asked for, and the tag may not be defined yet.
  void UploadElement.observedAttributes;
  for (const [name, value] of Object.entries(props) as [string, unknown][]) {
    if (/^onUpload[A-Z]/.test(name))
      Object.assign(sorted.handlers, { [attributeName(name).slice('on-'.length)]: value });
    else if (UploadElement.elementProperties.has(name)) Object.assign(sorted.options, { [name]: value });
    // React 18 would write `className` as it is, and `hidden={false}` as text.
    else if (value !== false || name.includes('-'))
      Object.assign(sorted.attributes, { [name === 'className' ? 'class' : name]: value });
  }
  return sorted;
}

function UploadProgressTag(
  { value, onChange, renderRow, children, ...props }: UploadProgressProps, // eslint-disable-line @typescript-eslint/unbound-method -- a prop has no `this`
  ref: ForwardedRef<UploadElement>,
): ReactNode {
  const element = useRef<UploadElement>(null);
  const [{ link, slots }] = useState(() => ({ link: new ElementLink(), slots: new RowSlots() }));
  const { options, handlers, attributes } = sortProps(props);
  options.renderRow = renderRow && slots.renderRow;

  // Unlike a layout effect, this is not undone while Suspense hides the component, so no finished upload goes unheard.
  useInsertionEffect(() => {
    link.props = { options, handlers, value, onChange };
    return () => (link.props = undefined);
  });
  useCommitEffect(() => link.update((slots.element = element.current!)));
  useImperativeHandle(ref, () => element.current!, []);

  // The style sheet that keeps the widget's place goes by these.
  const shape = { variant: props.variant, 'max-size': props.maxSize, camera: props.camera ? '' : undefined };
  const rows = renderRow && createElement(Rows, { slots, render: renderRow });
  return createElement('upload-progress', { ...shape, ...attributes, [DEFERRED]: '', ref: element }, children, rows);
}

/** `<upload-progress>` as a React component. It defines the tag itself, and its `ref` is the element. */
export const UploadProgress = forwardRef(UploadProgressTag) as <
  Value extends string | readonly string[] = string | string[],
>(
  props: UploadProgressProps<Value> & RefAttributes<UploadElement>,
) => ReactNode;
