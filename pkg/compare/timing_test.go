package compare

import (
	"context"
	"testing"
	"time"
)

func TestCompilingIsNoPartOfTheTimeOfACall(t *testing.T) {
	calls := 0
	slowToCompile := func(context.Context, string) {
		calls++
		if calls == 1 {
			time.Sleep(measuringTime)
		}
	}
	before, _ := timeInTurn(t.Context(), "p", slowToCompile, func(context.Context, string) {})
	if calls < 2 || before >= measuringTime {
		t.Errorf("got %v after %d calls, which is the time of the first", before, calls)
	}
}
