package local

func (f *Fuel) Left() int { return f.left }
