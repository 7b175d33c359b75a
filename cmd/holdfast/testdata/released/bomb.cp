% Nobody knows which parcel holds the bomb, nor whether the basin is clogged after use.

:- sorts
  parcel.

:- objects
  1..2 :: parcel.

:- variables
  P :: parcel.

:- constants
  bomb                :: parcel;
  armed, clogged      :: inertialFluent;
  dunk(parcel), flush :: exogenousAction.

exogenous bomb.

dunk(P) causes -armed if bomb = P.
dunk(P) may cause clogged.
nonexecutable dunk(P) if clogged.
flush causes -clogged.
noconcurrency.

:- query
  0: armed & -clogged;
  maxstep: -armed.
