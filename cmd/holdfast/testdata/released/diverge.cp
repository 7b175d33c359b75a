% Under a, the fluent x can only fall. Without it, x can only rise.

:- constants
  x :: simpleFluent;
  a :: exogenousAction.

exogenous x.
constraint -x after -x & a.
constraint x after x & -a.

:- query
  0: x;
  maxstep: x.
