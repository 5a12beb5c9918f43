import type { ReactNode } from 'react';
import { editOf, type PanelProps } from '../../data';
import { useAction } from '../../hooks';
import { editScenario } from '../../mutations';
import { go, usePlace } from '../../place';
import { Hint, Problems } from '../parts';
import { AddSite } from './add-site';
import { DrawDuct } from './draw-duct';
import { MarkStreets } from './mark-streets';

const TOOLS = { site: 'Add a site', duct: 'Draw a duct', area: 'Select an area' };

function Frozen({ scenario }: Pick<PanelProps, 'scenario'>): ReactNode {
  const { run, isBusy, problems } = useAction();
  return (
    <>
      <Hint>
        This scenario keeps the sites and ducts as they once were, so edits of the project would not reach it.
      </Hint>
      <button
        disabled={isBusy}
        onClick={() => run(() => editScenario({ ...editOf(scenario), followsInventory: true }))}
      >
        Follow the project again
      </button>
      <Problems problems={problems} />
    </>
  );
}

export function EditPanel({ scenario, canPlan }: PanelProps): ReactNode {
  const { tool } = usePlace();
  if (!canPlan) return <Hint>A viewer cannot edit.</Hint>;
  if (!scenario.followsInventory) return <Frozen scenario={scenario} />;
  return (
    <>
      <h2>Edit version {scenario.latestVersion.number}</h2>
      <div className="buttons">
        {Object.entries(TOOLS).map(([name, label]) => (
          <button
            key={name}
            aria-pressed={name === tool}
            onClick={() => go({ tool: name === tool ? undefined : name, site: undefined }, 'replaceState')}
          >
            {label}
          </button>
        ))}
      </div>
      {tool === 'site' ? (
        <AddSite scenario={scenario} />
      ) : tool === 'duct' ? (
        <DrawDuct scenario={scenario} />
      ) : (
        <MarkStreets scenario={scenario} />
      )}
      <Hint>
        Each edit makes a version. Sites and ducts belong to the project, so its other scenarios get them too.
      </Hint>
    </>
  );
}
