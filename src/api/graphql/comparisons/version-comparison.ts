import { GraphQLJSON } from 'graphql-scalars';
import { Args, ObjectType } from 'type-graphql';
import type { VersionDifference } from '../../../planning/compare/compare-versions.js';
import { connectionOf, type Connection } from '../common/connection.js';
import { Change } from '../common/enums.js';
import { NULLABLE, Real, Text, Typed } from '../common/fields.js';
import { VersionView } from '../scenarios/version-view.js';
import { ChangeArgs, pageOfChanges } from './plan-comparison.js';

@ObjectType({ description: 'One value that differs.' })
class ValueChange {
  @Text('Its path, such as "pon.nearFarM" or "demandMbps".') field!: string;
  @Typed(() => GraphQLJSON, 'In the first version.', NULLABLE) from!: unknown;
  @Typed(() => GraphQLJSON, 'In the second version.', NULLABLE) to!: unknown;
}

@ObjectType({ description: 'A site, duct or link that differs.' })
class FeatureChange {
  @Text("Its id. For a link, its two sites' ids as a JSON list.") id!: string;
  @Typed(() => Change, 'What became of it.') change!: string;
  @Typed(() => [ValueChange], 'The values that differ, if it CHANGED.') fields!: ValueChange[];
}

const FeatureChangeConnection = connectionOf('FeatureChange', () => FeatureChange);

@ObjectType({ description: 'What changes in the inputs from one version to another.' })
export class VersionComparison {
  @Typed(() => VersionView, 'The first version.') from: VersionView;
  @Typed(() => VersionView, 'The second version.') to: VersionView;
  @Real("G_ρ: the second version's total demand over the first's. Null if the first has none.", NULLABLE)
  growthRatio: number | null;
  @Real("The first version's total demand, in Mbit/s.") fromDemandMbps: number;
  @Real("The second version's total demand, in Mbit/s.") toDemandMbps: number;
  @Typed(
    () => [ValueChange],
    'The model, coordinate system and parameters that differ, with defaults filled in.',
  )
  parameters: ValueChange[];

  constructor(
    from: VersionView,
    to: VersionView,
    private readonly difference: VersionDifference,
  ) {
    this.from = from;
    this.to = to;
    ({
      growthRatio: this.growthRatio,
      fromDemandMbps: this.fromDemandMbps,
      toDemandMbps: this.toDemandMbps,
      parameters: this.parameters,
    } = difference);
  }

  @Typed(() => FeatureChangeConnection, 'The sites that differ, with overrides applied.')
  sites(@Args(() => ChangeArgs) args: ChangeArgs): Promise<Connection<FeatureChange>> {
    return pageOfChanges(args, this.difference.sites, (change) => change);
  }

  @Typed(() => FeatureChangeConnection, 'The ducts that differ.')
  ducts(@Args(() => ChangeArgs) args: ChangeArgs): Promise<Connection<FeatureChange>> {
    return pageOfChanges(args, this.difference.ducts, (change) => change);
  }

  @Typed(() => FeatureChangeConnection, 'The links that differ.')
  links(@Args(() => ChangeArgs) args: ChangeArgs): Promise<Connection<FeatureChange>> {
    return pageOfChanges(args, this.difference.links, (change) => change);
  }
}
