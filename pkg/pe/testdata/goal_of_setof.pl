% entry: older(Limit, Town, Names)
% goal: older(20, Town, Names)
:- dynamic(person/3).
person(ann, 30, rome).
person(bob, 10, oslo).
person(cyd, 40, oslo).
passes(over(Limit), Age) :- Age > Limit.
matches(Test, Name, Age, Town) :- person(Name, Age, Town), passes(Test, Age).
older(Limit, Town, Names) :- setof(Name, Age^matches(over(Limit), Name, Age, Town), Names).

% ---- residual
% Specialized for: older(Limit, Town, Names)
:- dynamic(person/3).

% The entry older(Limit, Town, Names).
older(Limit, Town, Names) :- setof(Name, Age^each_matches(Limit, Name, Age, Town), Names).

% each_matches(Limit, Name, Age, Town) stands for matches(over(Limit), Name, Age, Town).
each_matches(Limit, Name, Age, Town) :- person(Name, Age, Town), Age > Limit.

% person/3 stays as it is: it is dynamic.
person(ann, 30, rome).
person(bob, 10, oslo).
person(cyd, 40, oslo).
