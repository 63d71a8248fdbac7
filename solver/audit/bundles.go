package audit

import (
	"fmt"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/solver/rounding"
)

func (a *auditor) checkBundles() {
	taken := map[int][]rounding.Piece{}
	for n, bundle := range a.Bundles {
		volume := 0.0
		for _, piece := range bundle.Pieces {
			if piece.From < 0 || piece.To <= piece.From || piece.To > a.Y[piece.Facility]+slack {
				a.fail("bundle %d holds a copy that y does not have", n+1)
			}
			if meet([]rounding.Piece{piece}, taken[piece.Facility]) {
				a.fail("bundle %d shares a copy of facility %q with an earlier one", n+1, a.in.Facilities[piece.Facility].ID)
			}
			volume, taken[piece.Facility] = volume+piece.To-piece.From, append(taken[piece.Facility], piece)
		}
		if math.Abs(volume-1) > slack*float64(a.in.R) {
			a.fail("bundle %d has volume %g", n+1, volume)
		}
		if n > 0 && a.radius(bundle.Creator, bundle.Pieces) < a.radius(a.Bundles[n-1].Creator, a.Bundles[n-1].Pieces) {
			a.fail("bundle %d is narrower than the one before, so the narrowest proposal did not come first", n+1)
		}
		if position := slices.Index(a.Queues[bundle.Creator], n); position < 0 || bundle.Shell != (a.isDangerous(bundle.Creator) && position == a.in.R-1) {
			a.fail("bundle %d is not in its creator's queue, or is wrongly marked as to being a shell", n+1)
		}
	}
}

func meet(some, others []rounding.Piece) bool {
	for _, p := range some {
		for _, q := range others {
			if p.Facility == q.Facility && min(p.To, q.To)-max(p.From, q.From) > dust {
				return true
			}
		}
	}
	return false
}

// radius is d_max(j, U).
func (a *auditor) radius(j int, pieces []rounding.Piece) (radius float64) {
	for _, piece := range pieces {
		radius = max(radius, a.in.Metric.Distance(j, piece.Facility))
	}
	return radius
}

// checkQueues tests each queue's length, and d_max(j, Q_{j,t}) ≤ 3·d_max^t(j) for the bundles it has.
func (a *auditor) checkQueues() {
	isCentre, isFrozen := map[int]bool{}, map[int]bool{}
	for _, ball := range a.Balls {
		isCentre[ball.Centre] = true
	}
	for _, freeze := range a.Freezes {
		isFrozen[freeze.Client] = true
	}
	for j, queue := range a.Queues {
		least, most := a.in.R, a.in.R
		if a.in.Clients[j].Demand == 0 || a.isDangerous(j) && !isCentre[j] {
			least, most = 0, 0
		} else if isFrozen[j] {
			least, most = 0, a.in.R-1
		}
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(queue)))); distinct != len(queue) || distinct < least || distinct > most {
			a.fail("the queue of %s has %d bundles, %d of them distinct", a.client(j), len(queue), distinct)
			return
		}
		for t, bundle := range queue {
			a.atMost(a.radius(j, a.Bundles[bundle].Pieces), 3*a.clients[j].radii[t], 0, func() string {
				return fmt.Sprintf("the distance from %s to bundle %d of its queue", a.client(j), t+1)
			})
		}
	}
}

// checkFreezes tests that each freeze had its cause, and that a ball froze a queue only when its
// centre had r − 1 bundles and the proposal's radius was at least (1 − 1/γ)·d_max(j')/2.
func (a *auditor) checkFreezes() {
	for _, freeze := range a.Freezes {
		if a.isDangerous(freeze.Client) {
			a.fail("%s is dangerous, but its queue froze", a.client(freeze.Client))
		}
		if freeze.Ball < 0 {
			if freeze.Shell < 0 || !a.Bundles[freeze.Shell].Shell || !meet(freeze.Proposal, a.Bundles[freeze.Shell].Pieces) {
				a.fail("the queue of %s froze without meeting a shell", a.client(freeze.Client))
			}
			continue
		}
		centre := a.Balls[freeze.Ball].Centre
		if inside := a.piecesInBall(freeze.Proposal, freeze.Ball); inside == 0 || inside == len(freeze.Proposal) {
			a.fail("the queue of %s froze without straddling a ball", a.client(freeze.Client))
		}
		if freeze.CentreQueue < a.in.R-1 {
			a.fail("the queue of %s froze when that of %s had %d bundles", a.client(freeze.Client), a.client(centre), freeze.CentreQueue)
		}
		// Proposals come narrowest first, so the centre had each bundle that a narrower one would have brought.
		radius := a.radius(freeze.Client, freeze.Proposal)
		for t, bundle := range a.Queues[centre] {
			if had := t < freeze.CentreQueue; had && meet(freeze.Proposal, a.Bundles[bundle].Pieces) || !had && a.clients[centre].radii[t] < radius {
				a.fail("the queue of %s froze, although it met or came after bundle %d of %s", a.client(freeze.Client), t+1, a.client(centre))
			}
		}
		a.atMost((1-1/a.Gamma)*a.clients[centre].reach/2, radius, 0, func() string {
			return "the least radius for the frozen proposal of " + a.client(freeze.Client)
		})
	}
}

func (a *auditor) piecesInBall(pieces []rounding.Piece, ball int) (count int) {
	for _, piece := range pieces {
		if around, in := a.ballOf[piece.Facility]; in && around == ball {
			count++
		}
	}
	return count
}

// inner is Q_{j,<r} of a ball's centre.
func (a *auditor) inner(ball int) []int { return a.Queues[a.Balls[ball].Centre][:a.in.R-1] }

// checkBundlesAgainstBalls tests that the bundles inside a ball are the first r − 1 of its centre's
// queue, that only shells straddle one, and that no safe queue holds a shell.
func (a *auditor) checkBundlesAgainstBalls() {
	for b, ball := range a.Balls {
		for n, bundle := range a.Bundles {
			inside := a.piecesInBall(bundle.Pieces, b)
			if (inside == len(bundle.Pieces)) != slices.Contains(a.inner(b), n) {
				a.fail("the bundles inside the ball of %s are not the first r − 1 of its queue: see bundle %d", a.client(ball.Centre), n+1)
			}
			if inside > 0 && inside < len(bundle.Pieces) && !bundle.Shell {
				a.fail("bundle %d straddles the ball of %s, but is no shell", n+1, a.client(ball.Centre))
			}
		}
	}
	for j, queue := range a.Queues {
		if !a.isDangerous(j) && slices.ContainsFunc(queue, func(n int) bool { return a.Bundles[n].Shell }) {
			a.fail("%s is safe, but its queue holds a shell", a.client(j))
		}
	}
}
