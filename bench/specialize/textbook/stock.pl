% Rules over tables of suppliers and parts.
% entry: order(Supplier, bolt, Quantity)
% goal: order(Supplier, bolt, 200)
% goal: order(acme, bolt, 50)
order(S, Part, Quantity) :- part(Part, Id, steel), offers(S, Id, Stock), trusted(S), Quantity =< Stock.

trusted(S) :- supplier(S, Rating, Town), Rating >= 20, \+ flooded(Town).

flooded(ely).

part(nut, p1, brass).
part(bolt, p2, steel).
part(screw, p3, steel).
supplier(acme, 30, york).
supplier(brill, 10, bath).
supplier(cole, 30, ely).
supplier(dunn, 20, bath).
offers(acme, p1, 300).
offers(acme, p2, 200).
offers(brill, p2, 400).
offers(cole, p2, 200).
offers(dunn, p2, 100).
offers(dunn, p3, 500).
