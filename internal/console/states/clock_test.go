package states

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestAQuietHostsUsesGetTheExactTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := clock{start: time.Now()}
		for range 10 * exactStamps {
			time.Sleep(period / 10)
			if stamp := c.stamp(); stamp != c.now() {
				t.Fatalf("a use at %v is stamped %v", c.now(), stamp)
			}
		}
	})
}

func TestABusyHostsUsesShareARecentTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const uses = 100 * exactStamps
		c := clock{start: time.Now()}
		for range uses {
			time.Sleep(period / 1000)
			if age := c.now() - c.stamp(); age < 0 || age > period {
				t.Fatalf("a use at %v is stamped %v earlier", c.now(), age)
			}
		}
		if read := c.stamps.Load(); read > uses/10 {
			t.Errorf("the time was read for %d of %d uses", read, uses)
		}
		time.Sleep(2 * period)
		if stamp := c.stamp(); stamp != c.now() {
			t.Errorf("after a rest, a use at %v is stamped %v", c.now(), stamp)
		}
	})
}
