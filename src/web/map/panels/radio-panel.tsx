import type { ReactNode } from 'react';
import type { PanelProps } from '../data';
import { CalibrationPanel } from './calibration-panel';
import { PathPanel } from './path-panel';

export function RadioPanel(props: PanelProps): ReactNode {
  return (
    <>
      <PathPanel {...props} />
      {props.canPlan && <CalibrationPanel {...props} />}
    </>
  );
}
