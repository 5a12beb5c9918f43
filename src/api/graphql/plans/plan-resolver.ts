import { Arg, Ctx, ID, Query, Resolver } from 'type-graphql';
import { PlanComparison } from '../comparisons/plan-comparison.js';
import { VersionComparison } from '../comparisons/version-comparison.js';
import type { Context } from '../context.js';
import { VersionRef } from '../scenarios/version-ref.js';
import { VersionView } from '../scenarios/version-view.js';
import { PlanRef } from './plan-args.js';
import { PlanView } from './plan-view.js';

@Resolver()
export class PlanResolver {
  @Query(() => PlanView, { nullable: true, description: 'The plan with this id.' })
  async plan(@Arg('id', () => ID) id: string, @Ctx() { lookup }: Context): Promise<PlanView | null> {
    const row = await lookup.plan(id);
    return row && new PlanView(row);
  }

  @Query(() => PlanComparison, { description: 'Compares two plans, of any versions and scenarios.' })
  async comparePlans(
    @Arg('from', () => PlanRef) from: PlanRef,
    @Arg('to', () => PlanRef) to: PlanRef,
    @Ctx() { lookup, snapshots }: Context,
  ): Promise<PlanComparison> {
    const [before, after] = [await lookup.requirePlan(from, 'from'), await lookup.requirePlan(to, 'to')];
    return new PlanComparison(
      new PlanView(before),
      new PlanView(after),
      await snapshots.comparePlans(before, after),
    );
  }

  @Query(() => VersionComparison, { description: 'Compares the inputs of two versions, of any scenarios.' })
  async compareVersions(
    @Arg('from', () => VersionRef) from: VersionRef,
    @Arg('to', () => VersionRef) to: VersionRef,
    @Ctx() { lookup, snapshots }: Context,
  ): Promise<VersionComparison> {
    const [before, after] = [await lookup.requireVersion(from), await lookup.requireVersion(to)];
    return new VersionComparison(
      new VersionView(before),
      new VersionView(after),
      await snapshots.compareVersions(before, after),
    );
  }
}
