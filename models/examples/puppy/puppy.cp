% Water makes the puppy wet. A towel dries it, but not always.

:- constants
  inWater, wet               :: inertialFluent;
  putIntoWater, dryWithTowel :: exogenousAction.

caused wet if inWater.

putIntoWater causes inWater.
dryWithTowel may cause -wet.
nonexecutable dryWithTowel if inWater ++ putIntoWater.

:- query
  label :: bath;
  0: wet & -inWater;
  maxstep: wet & inWater.
