% The boat takes the farmer and one item. Left alone, the wolf eats the goat
% and the goat eats the cabbage.

:- sorts
  thing >> item;
  bank.

:- objects
  wolf, goat, cabbage :: item;
  farmer              :: thing;
  near, far           :: bank.

:- variables
  T :: thing;
  I :: item;
  B :: bank.

:- constants
  at(thing) :: inertialFluent(bank);
  cross     :: exogenousAction;
  carry     :: exogenousAction(item*).

cross causes at(farmer) = B if at(farmer) \= B.
carry = I causes at(I) = B if at(I) \= B.
nonexecutable carry = I if -cross ++ at(I) \= at(farmer).

constraint at(goat) = at(wolf) ++ at(goat) = at(cabbage) ->> at(goat) = at(farmer).

:- query
  label :: across;
  maxstep :: 0..10;
  0: at(T) = near;
  maxstep: at(T) = far.

:- query
  label :: wolfFirst;
  maxstep :: 1;
  0: at(T) = near;
  0: carry = wolf.
