import { withSolve } from '../../model/with-solve.js';
import { induce, type Values } from './induction.js';
import { OptimalPolicy } from './optimal-policy.js';
import { StateSpace } from './state-space.js';

export const optimal = withSolve<unknown, Values[]>({
  name: 'optimal',
  description: 'the best possible policy for uncertain demand, by backward induction; only for tiny instances',
  train: (instance) => induce(new StateSpace(instance)),
  policy: (instance, { learned }) => new OptimalPolicy(instance, learned),
});
