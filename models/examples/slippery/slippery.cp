% A block that is moved may land anywhere. The goal is the tower p, a, r, i, s.

:- sorts
  location >> block.

:- objects
  a, p, x, i, r, s :: block;
  table            :: location.

:- variables
  B, B1 :: block;
  L, L1 :: location.

:- constants
  loc(block)            :: inertialFluent(location);
  move(block, location) :: exogenousAction.

% A block carries at most one other.
constraint loc(B) = loc(B1) ->> loc(B) = table where B @< B1.

% Each tower stands on the table.
:- macros
  within2(#1) -> loc(#1) = table ++ loc(loc(#1)) = table;
  below2(#1)  -> loc(loc(#1)).
constraint within2(B) ++ within2(below2(B)) ++ within2(below2(below2(B))).

move(B, L) may cause loc(B) = L1.
nonexecutable move(B, L) if loc(B1) = B.
nonexecutable move(B, B).
noconcurrency.

:- query
  label :: paris;
  0: loc(r) = i & [/\B | B \= r ->> loc(B) = table];
  maxstep: loc(p) = a & loc(a) = r & loc(r) = i & loc(i) = s & loc(s) = table & loc(x) = table.
