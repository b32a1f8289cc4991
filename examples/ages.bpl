% Bousi~Prolog: fuzzy sets over a numeric domain, and a proximity equation.
:- domain(age, 0, 100, years).
:- fuzzy_set(age, [young(0, 0, 30, 50), old(50, 80, 100, 100)]).

likes ~ loves = 0.8.

years(ana, 35).
years(eva, 65).
loves(ana, jazz).
loves(eva, jazz).

young_fan(P, Music) :- likes(P, Music), years(P, A), young(A).
