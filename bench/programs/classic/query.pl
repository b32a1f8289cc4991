% A database query: pairs of invented districts of about the same population density.
people(alder, 4098). people(ash, 2336). people(aspen, 6261). people(beech, 7966).
people(birch, 1273). people(cedar, 415). people(cherry, 7887). people(elder, 4449).
people(elm, 4039). people(fir, 3341). people(hazel, 7904). people(holly, 8004).
people(larch, 6706). people(lime, 2667). people(maple, 3999). people(oak, 2684).
people(olive, 8771). people(pine, 6588). people(plane, 448). people(poplar, 1249).
people(rowan, 2811). people(spruce, 901). people(walnut, 5135). people(willow, 708).
people(yew, 4614).

area(alder, 1986). area(ash, 2486). area(aspen, 2994). area(beech, 1637).
area(birch, 2975). area(cedar, 1798). area(cherry, 1667). area(elder, 2413).
area(elm, 1871). area(fir, 599). area(hazel, 1547). area(holly, 449).
area(larch, 196). area(lime, 606). area(maple, 2077). area(oak, 938).
area(olive, 1106). area(pine, 2802). area(plane, 1836). area(poplar, 2616).
area(rowan, 1283). area(spruce, 1775). area(walnut, 2127). area(willow, 1630).
area(yew, 2401).

density(District, D) :- people(District, P), area(District, A), D is P * 100 // A.

alike(A, B) :- density(A, D), density(B, E), D > E, Low is 20 * D, High is 21 * E, Low < High.

top :- findall(A-B, alike(A, B), [_|_]).
