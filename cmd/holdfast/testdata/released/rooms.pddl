; The environment soils any room, and the agent cleans one a step.
; holdfast: --env soil
(define (domain rooms)
  (:requirements :typing :negative-preconditions :universal-preconditions)
  (:types room)
  (:predicates (dirty ?r - room))
  (:action clean
    :parameters (?r - room)
    :precondition (dirty ?r)
    :effect (not (dirty ?r)))
  (:action soil
    :parameters (?r - room)
    :precondition (not (dirty ?r))
    :effect (dirty ?r)))

(define (problem rooms-3)
  (:domain rooms)
  (:objects r1 r2 r3 - room)
  (:init)
  (:goal (forall (?r - room) (not (dirty ?r)))))
