% A forward-chaining production system with its working memory in the database, for known rules and unknown facts.
% entry: identify(Observations, Animals)
% goal: identify([has(rex, hair), eats(rex, meat), has(rex, stripes), has(pip, feathers), does(pip, swim), has(gia, hooves), gives(gia, milk), has(gia, long_neck)], Animals)
:- dynamic(known/1).
:- op(800, fx, if).
:- op(790, xfx, then).
:- op(780, xfy, or).
:- op(770, xfy, and).
:- op(760, fy, no).

identify(Observations, Animals) :-
    retractall(known(_)),
    forall(member(O, Observations), assertz(known(O))),
    forward,
    findall(X-Species, known(species(X, Species)), Animals).

production(mammal, if has(X, hair) or gives(X, milk) then class(X, mammal)).
production(bird, if has(X, feathers) or does(X, fly) and does(X, lay_eggs) then class(X, bird)).
production(carnivore, if class(X, mammal) and (eats(X, meat) or has(X, claws)) then order(X, carnivore)).
production(ungulate, if class(X, mammal) and has(X, hooves) then order(X, ungulate)).
production(tiger, if order(X, carnivore) and has(X, stripes) then species(X, tiger)).
production(cheetah, if order(X, carnivore) and has(X, spots) then species(X, cheetah)).
production(giraffe, if order(X, ungulate) and has(X, long_neck) then species(X, giraffe)).
production(zebra, if order(X, ungulate) and has(X, stripes) then species(X, zebra)).
production(penguin, if class(X, bird) and does(X, swim) and no does(X, fly) then species(X, penguin)).

forward :-
    production(Name, if Condition then Conclusion),
    matches(Condition),
    \+ known(Conclusion), !,
    assertz(known(Conclusion)),
    format("~w: ~w~n", [Name, Conclusion]),
    forward.
forward.

matches(A and B) :- !, matches(A), matches(B).
matches(A or B) :- !, ( matches(A) ; matches(B) ).
matches(no A) :- !, \+ matches(A).
matches(Fact) :- known(Fact).
