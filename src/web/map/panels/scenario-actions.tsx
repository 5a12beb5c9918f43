import type { ReactNode } from 'react';
import { editOf, type Scenario } from '../data';
import { useAction, useKey } from '../hooks';
import { deleteScenario, editScenario, forkScenario, restoreVersion } from '../mutations';
import { go, NOWHERE } from '../place';
import { ConfirmButton } from './confirm-button';
import { Problems } from './parts';

function NameField({ name }: { name: string }): ReactNode {
  return (
    <label>
      Name <input name="name" defaultValue={name} required maxLength={500} />
    </label>
  );
}

export function ScenarioActions({ scenario }: { scenario: Scenario }): ReactNode {
  const { id, name, undoVersion, redoVersion, latestVersion, plans } = scenario;
  const { run, isBusy, problems } = useAction();
  const restore = (version: number | null, verb: string): void => {
    if (version !== null && !isBusy)
      run(() => restoreVersion({ ...editOf(scenario), version, message: `${verb}, to version ${version}` }));
  };
  useKey((event) => {
    const isTyping = event.target instanceof HTMLInputElement || document.querySelector('dialog');
    if (isTyping || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z') return;
    if (event.shiftKey) restore(redoVersion, 'Redo');
    else restore(undoVersion, 'Undo');
  });
  const fork = async (form: FormData): Promise<void> =>
    go({
      ...NOWHERE,
      view: 'parameters',
      scenario: (await forkScenario({ scenarioId: id, name: form.get('name') as string })).id,
    });
  return (
    <>
      <div className="buttons actions">
        <button
          disabled={isBusy || undoVersion === null}
          title="Ctrl+Z"
          onClick={() => restore(undoVersion, 'Undo')}
        >
          Undo
        </button>
        <button
          disabled={isBusy || redoVersion === null}
          title="Ctrl+Shift+Z"
          onClick={() => restore(redoVersion, 'Redo')}
        >
          Redo
        </button>
        <ConfirmButton label="Fork" title="Fork this scenario" onConfirm={fork}>
          <p>
            The fork starts from version {latestVersion.number}, with parameters and site settings of its own.
            It shares the project's sites and ducts.
          </p>
          <NameField name={`${name}, variant`} />
        </ConfirmButton>
        <ConfirmButton
          label="Rename"
          title="Rename this scenario"
          onConfirm={(form) => editScenario({ ...editOf(scenario), name: form.get('name') as string })}
        >
          <NameField name={name} />
        </ConfirmButton>
        <ConfirmButton
          label="Delete"
          title={`Delete “${name}”?`}
          onConfirm={() => deleteScenario(id).then(() => go({ ...NOWHERE, view: 'import' }))}
        >
          <p>
            Its versions ({latestVersion.number}) and plans ({plans.nodes.length}) go with it. This cannot be
            undone. The project's sites and ducts stay.
          </p>
        </ConfirmButton>
      </div>
      <Problems problems={problems} />
    </>
  );
}
