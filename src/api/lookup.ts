import { InputError } from '../planning/input-error.js';
import type { Queries } from '../store/database/database.js';
import { found } from '../store/failures.js';
import type { Job, Plan, Project, Scenario, ScenarioVersion, Sweep } from '../store/generated/client.js';
import { planByRef, type PlanRef } from '../store/plans.js';
import { findVersion, type VersionRef } from '../store/versions.js';
import { canSee, visible, type Caller } from './caller.js';

/** Every id that a client sends is looked up here, so that it only ever finds the caller's own projects. */
export class Lookup {
  constructor(
    private readonly queries: Queries,
    private readonly caller: Caller,
  ) {}

  async project(id: string): Promise<Project | null> {
    return canSee(this.caller, id) ? this.queries.project.findUnique({ where: { id } }) : null;
  }

  async scenario(id: string): Promise<Scenario | null> {
    return visible(this.caller, await this.queries.scenario.findUnique({ where: { id } }));
  }

  async plan(id: string): Promise<Plan | null> {
    return visible(this.caller, await this.queries.plan.findUnique({ where: { id } }));
  }

  async job(id: string): Promise<Job | null> {
    return visible(this.caller, await this.queries.job.findUnique({ where: { id } }));
  }

  async sweep(id: string): Promise<Sweep | null> {
    return visible(this.caller, await this.queries.sweep.findUnique({ where: { id } }));
  }

  async requireProject(id: string): Promise<Project> {
    return found(await this.project(id), 'project', id, 'projectId');
  }

  async requireScenario(id: string): Promise<Scenario> {
    return found(await this.scenario(id), 'scenario', id, 'scenarioId');
  }

  async requireJob(id: string): Promise<Job> {
    return found(await this.job(id), 'job', id, 'id');
  }

  async requireVersion({ scenarioId, version }: VersionRef): Promise<ScenarioVersion> {
    return found(
      await findVersion(this.queries, await this.requireScenario(scenarioId), version),
      'version',
      version ?? '',
      'version',
    );
  }

  async requirePlan(ref: PlanRef, field: string): Promise<Plan> {
    if (ref.scenarioId) await this.requireScenario(ref.scenarioId);
    return found(
      visible(this.caller, await planByRef(this.queries, ref, field)),
      'plan',
      ref.id ?? '',
      field,
    );
  }

  async requirePlanOf(version: ScenarioVersion, ref: PlanRef, field: string): Promise<Plan> {
    const plan = await this.requirePlan(ref, field);
    if (plan.versionId === version.id) return plan;
    const message = `The plan is not of version ${version.number} of this scenario. Ask the plan's own version.`;
    throw new InputError({ code: 'INVALID_VALUE', field, message });
  }
}
