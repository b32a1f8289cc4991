package degree

// A Family is a kind of lattice.
type Family uint8

// The built-in families. Custom is any lattice that a file or a Go program defines.
const (
	Custom Family = iota
	UnitFamily
	BoolFamily
	IntervalFamily
	PowersetFamily
	ChainsFamily
)

// Family returns the kind of order that l has.
func (l *Lattice) Family() Family {
	switch l.Order.(type) {
	case reals:
		return UnitFamily
	case booleans:
		return BoolFamily
	case intervals:
		return IntervalFamily
	case subsets:
		return PowersetFamily
	case *diagram:
		return ChainsFamily
	}
	return Custom
}
