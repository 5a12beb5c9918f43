import { useState, type ReactNode } from 'react';
import { useAction } from '../hooks';
import { Form, Problems } from './parts';

interface Props {
  label: string;
  title: string;
  /** The explanation, and any fields. */
  children: ReactNode;
  onConfirm: (form: FormData) => Promise<unknown>;
}

function Dialog({ label, title, children, onConfirm, onClose }: Props & { onClose: () => void }): ReactNode {
  const { run, isBusy, problems } = useAction();
  return (
    <dialog
      ref={(dialog) => void (dialog && !dialog.open && dialog.showModal())}
      aria-label={title}
      onClose={onClose}
    >
      <Form onSubmit={(form) => run(() => onConfirm(form).then(onClose))}>
        <h2>{title}</h2>
        {children}
        <Problems problems={problems} />
        <div className="buttons">
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button className="primary" disabled={isBusy}>
            {label}
          </button>
        </div>
      </Form>
    </dialog>
  );
}

/** A button that asks before it acts. */
export function ConfirmButton(props: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        {props.label}
      </button>
      {isOpen && <Dialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
