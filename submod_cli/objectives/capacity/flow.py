"""Split demand: the transportation problem, by successive shortest paths (Ahuja, Magnanti and Orlin, chapter 9).

Each open site has a price for a unit of demand, and every client is where length plus price is least. A site passes on
to a sink what its limits allow: all of its capacity if its price is above the sink's, and its minimum if below. What it
gets beyond that is its excess. A path moves excess to a deficit by displacing one client at each site on the way, and
the prices keep all steps at 0 or more, so that Dijkstra's algorithm finds it. Without excess, the flow is optimal.

The flow and the prices are kept when sites open and close, so a trial costs only what it changes.
"""

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.objectives.capacity.network import Allocation, Network
from submod_cli.objectives.capacity.parts import Parts
from submod_cli.runtime.meter import Meter
from submod_cli.structures.shell_sort import shell_sort

INFINITY = float("inf")
WORTH_RELIEF = 3  # clients of excess; fewer leave by shortest paths
MOST_RELIEFS = 40  # rounds; sites that are all full may pass their excess around for ever


class Flow(Parts):
    """It starts with each client at its nearest site, and is yet to be settled."""

    def __init__(self, network: Network, selection: Ints, penalties: Floats, opening: Floats, meter: Meter) -> None:
        Parts.__init__(self, network, selection, penalties, opening)
        self.meter = meter
        nodes, clients, takes_room = self.nowhere + 2, len(network.demand), network.demand > 0
        self.sink = self.nowhere + 1
        self.rates = np.divide(network.weights, network.demand, out=np.zeros(clients), where=takes_room)
        self.roomless = np.flatnonzero(~takes_room).astype(np.int32)  # they simply go to the nearest site
        self.seats = np.full(len(self.roomless), -2, np.int32)  # by these pairs
        self.usual_demand = float(network.demand.sum()) / max(1, int(takes_room.sum()))
        self.tiny = 1e-14 * float(network.demand.sum())
        self.prices, self.passed = np.zeros(nodes), np.zeros(nodes)
        self.kept_prices, self.kept_passed = np.zeros(nodes), np.zeros(nodes)
        self.passed[self.sink] = network.demand.sum()
        self.distances = np.full(nodes, INFINITY)
        self.queue, self.parent = np.empty(nodes, np.int32), np.empty(nodes, np.int32)
        self.via_part, self.via_pair = np.empty(nodes, np.int32), np.empty(nodes, np.int32)
        self.keys, self.order = np.empty(clients), np.empty(clients, np.int32)
        self.leavers, self.exits = np.empty(clients, np.int32), np.empty(clients, np.int32)
        self.lowest, self.level = network.scarcity_price(selection, penalties), 0.0
        for i in range(1, self.count):
            self._price_in(self.members[i])
        for client in range(clients):
            if self.demand[client] > 0:
                self._pour(client, self._cheapest(client, -1), self.demand[client])

    def open(self, site: int) -> None:
        Parts.open(self, site)
        self._price_in(site)
        price = self.prices[site]
        for i in range(self.site_starts[site], self.site_starts[site + 1]):
            client, pair = self.site_clients[i], self.site_pairs[i]
            part = self.first_of_client[client]
            if part >= 0 and self.rates[client] * self.lengths[pair] + price < self._level(part):
                while part >= 0:
                    sibling = self.sibling[part]
                    self._move(part, pair, self.amounts[part])
                    part = sibling
        self.work += 3 * (self.site_starts[site + 1] - self.site_starts[site])

    def close(self, site: int) -> None:
        Parts.close(self, site)
        self._pass(site, -self.passed[site])
        while self.first_of_site[site] >= 0:
            part = self.first_of_site[site]
            self._move(part, self._cheapest(self.owner[part], -1), self.amounts[part])

    def settle(self, limit: float) -> bool:
        """It also fails if the minimum loads cannot be met."""
        for i in range(len(self.roomless)):
            self._seat(i)
        for _ in range(MOST_RELIEFS):
            if not self._relieve_all():
                break
        while True:
            self.meter.tick()
            source = self._survey()
            if self.level > limit or source < 0:
                return self.level <= limit
            if not self._augment(source):
                if self._excess(source) > 1e3 * self.tiny:
                    return False
                self.loads[source] = self.passed[source]  # only rounding is left

    def commit(self) -> None:
        Parts.commit(self)
        for i in range(self.count):
            site = self.members[i]
            self.kept_prices[site], self.kept_passed[site] = (
                self.prices[site] - self.prices[self.sink],
                self.passed[site],
            )
        self._restore()

    def undo(self) -> None:
        for i in range(self.toggles):
            self.passed[self.toggled[i]] = 0
        Parts.undo(self)
        for i in range(len(self.roomless)):
            self._seat(i)
        self._restore()

    def allocation(self) -> Allocation:
        amounts, pairs = np.asarray(self.amounts), np.asarray(self.pair)
        parts = np.flatnonzero((amounts > 0) & (pairs >= 0))
        shares = np.minimum(amounts[parts] / np.asarray(self.demand)[np.asarray(self.owner)[parts]], 1)
        others = np.asarray(self.seats)
        pairs, shares = (
            np.append(pairs[parts], others[others >= 0]),
            np.append(shares, np.ones(np.count_nonzero(others >= 0))),
        )
        order = np.argsort(pairs)
        return Allocation(pairs[order], np.where(shares > 1 - 1e-13, 1.0, shares)[order])

    def site_prices(self) -> Floats:
        """What one more unit of each open site's capacity would save."""
        return np.subtract(np.asarray(self.prices)[: self.nowhere], float(self.prices[self.sink]))

    def _price_in(self, site: int) -> None:
        """A new site starts at the sink's price; or where all others are full, at the lowest of theirs."""
        is_full = self.prices[self.sink] < self.lowest < INFINITY
        self.prices[site] = self.lowest if is_full else self.prices[self.sink]
        self.lowest = min(self.lowest, self.prices[site])
        self._pass(site, self.most[site] if is_full else self.least[site])

    def _restore(self) -> None:
        self.prices[self.sink] = self.loads[self.sink] = 0.0
        self.lowest = INFINITY
        for i in range(self.count):
            site = self.members[i]
            self.prices[site], self.passed[site] = self.kept_prices[site], self.kept_passed[site]
            self.loads[self.sink] += self.passed[site]
            if i:
                self.lowest = min(self.lowest, self.prices[site])
        self.work += 2 * self.count

    def _excess(self, node: int) -> float:
        return float(self.loads[node] - self.passed[node])

    def _pass(self, site: int, amount: float) -> None:
        self.passed[site] += amount
        self.loads[self.sink] += amount

    def _level(self, part: int) -> float:
        """What a unit of this part costs, with its site's price."""
        client, pair = self.owner[part], self.pair[part]
        return float(self.rates[client] * self._length(client, pair) + self.prices[self._site(pair)])

    def _seat(self, place: int) -> None:
        client, pair = self.roomless[place], self.starts[self.roomless[place]]
        while pair < self.starts[client + 1] and not self.is_open[self.sites[pair]]:
            pair += 1
        self.work += 4 + pair - self.starts[client]
        if self.seats[place] > -2:
            self._charge(client, self.seats[place], -1.0)
        self.seats[place] = pair if pair < self.starts[client + 1] else -1
        self._charge(client, self.seats[place], 1.0)

    def _cheapest(self, client: int, barred: int) -> int:
        """The client's best pair with another open site than this one. `level` is left at what a unit costs there."""
        rate, best = self.rates[client], -1
        self.level = rate * self.penalties[client] + self.prices[self.nowhere]
        for pair in range(self.starts[client], self.starts[client + 1]):
            self.work += 1
            cost, site = rate * self.lengths[pair], self.sites[pair]
            if cost + self.lowest > self.level or (best >= 0 and cost + self.lowest == self.level):
                break
            if self.is_open[site] and site != barred:
                cost += self.prices[site]
                if cost < self.level or (best < 0 and cost == self.level):
                    best, self.level = pair, cost
        return best

    def _survey(self) -> int:
        """Pass on what costs nothing to pass, and return the node with the most excess, or −1. `level` is left at the
        value of the dual, below which the total cannot end.
        """
        source, most, self.level, self.lowest = -1, self.tiny, self.total(), INFINITY
        for i in range(self.count):
            site = self.members[i]
            price = self.prices[site] - self.prices[self.sink]
            if price == 0:
                self._pass(site, min(max(self.loads[site], self.least[site]), self.most[site]) - self.passed[site])
            self.level += price * self._excess(site)
            if i:
                self.lowest = min(self.lowest, self.prices[site])
            if self._excess(site) > most:
                source, most = site, self._excess(site)
        self.work += 3 * self.count
        return self.sink if source < 0 and self._excess(self.sink) > self.tiny else source

    def _relieve_all(self) -> bool:
        """A round of coordinate ascent on the prices. It moves many clients for the cost of one path."""
        moves, reliefs = self.moves, 0
        self._survey()
        for i in range(1, self.count):
            site = self.members[i]
            if self.passed[site] >= self.most[site] and self._excess(site) > WORTH_RELIEF * self.usual_demand:
                self.meter.tick()
                self._relieve(site)
                reliefs += 1
        return self.moves - moves > 2 * reliefs

    def _relieve(self, site: int) -> None:
        """Raise a full site's price until its excess has left, those first who mind it least."""
        count, part = 0, self.first_of_site[site]
        while part >= 0:
            self.leavers[count], self.exits[count] = part, self._cheapest(self.owner[part], site)
            self.keys[count], self.order[count] = self.level - self._level(part), count
            count, part = count + 1, self.following[part]
        shell_sort(self.keys, self.order, count)
        self.work += 20 * count
        for i in range(count):
            part = self.leavers[self.order[i]]
            self._move(part, self.exits[self.order[i]], min(self.amounts[part], self._excess(site)))
            if self._excess(site) <= self.tiny or i == count - 1:
                self.prices[site] += max(0.0, self.keys[i])
                break

    def _augment(self, source: int) -> bool:
        """Send what a shortest path to a deficit can carry, and raise the prices of all nodes that are nearer."""
        self.queued = done = 0
        self.goal, self.horizon = -1, INFINITY
        self._reach(source, 0.0, -1, -1, -1)
        while done < self.queued:
            least = done
            for i in range(done + 1, self.queued):
                if self.distances[self.queue[i]] < self.distances[self.queue[least]]:
                    least = i
            self.work += 4 + self.queued - done
            node = self.queue[least]
            if self.distances[node] >= self.horizon:
                break
            self.queue[least], self.queue[done] = self.queue[done], node
            done += 1
            self._scan(node)
        for i in range(self.queued):
            if i < done and self.goal >= 0:
                self.prices[self.queue[i]] += self.horizon - self.distances[self.queue[i]]
            self.distances[self.queue[i]] = INFINITY
        if self.goal >= 0:
            self._send()
        return self.goal >= 0

    def _scan(self, node: int) -> None:
        distance = self.distances[node]
        if node == self.sink:
            for i in range(self.count):
                site = self.members[i]
                if self.passed[site] > self.least[site] + self.tiny:
                    self._reach(site, distance + max(0.0, self.prices[site] - self.prices[node]), node, -1, -1)
            return
        if self.passed[node] < self.most[node] - self.tiny:
            self._reach(self.sink, distance + max(0.0, self.prices[self.sink] - self.prices[node]), node, -1, -1)
        part, arriving = self.first_of_site[node], self.owner[self.via_part[node]] if self.via_part[node] >= 0 else -1
        while part >= 0 and distance < self.horizon:
            if self.owner[part] == arriving:  # it can go straight on, and a sliver of it here would choke the path
                part = self.following[part]
                continue
            client, level = self.owner[part], self._level(part)
            rate = self.rates[client]
            step = rate * self.penalties[client] + self.prices[self.nowhere] - level
            self._reach(self.nowhere, distance + max(0.0, step), node, part, -1)
            for pair in range(self.starts[client], self.starts[client + 1]):
                self.work += 1
                step, site = rate * self.lengths[pair] - level, self.sites[pair]
                if distance + step + self.lowest >= self.horizon:
                    break
                if self.is_open[site]:
                    self._reach(site, distance + max(0.0, step + self.prices[site]), node, part, pair)
            self.work += 6
            part = self.following[part]

    def _reach(self, node: int, distance: float, parent: int, part: int, pair: int) -> None:
        if distance >= self.distances[node] or distance >= self.horizon:
            return
        if self.distances[node] == INFINITY:
            self.queue[self.queued] = node
            self.queued += 1
        self.distances[node], self.parent[node], self.via_part[node], self.via_pair[node] = distance, parent, part, pair
        if self._excess(node) < -self.tiny:
            self.goal, self.horizon = node, distance
        elif node != self.sink and self.passed[node] < self.most[node] - self.tiny:  # an early horizon prunes the scans
            self._reach(self.sink, distance + max(0.0, self.prices[self.sink] - self.prices[node]), node, -1, -1)

    def _send(self) -> None:
        """From the last node on the path that has any excess."""
        source = self.goal
        while self._excess(source) <= self.tiny:
            source = self.parent[source]
        amount, node = min(self._excess(source), -self._excess(self.goal)), self.goal
        while node != source:
            parent = self.parent[node]
            if node == self.sink:
                amount = min(amount, self.most[parent] - self.passed[parent])
            elif parent == self.sink:
                amount = min(amount, self.passed[node] - self.least[node])
            else:
                amount = min(amount, self.amounts[self.via_part[node]])
            node = parent
        node = self.goal
        while node != source:
            parent = self.parent[node]
            if node == self.sink:
                self._pass(parent, amount)
            elif parent == self.sink:
                self._pass(node, -amount)
            else:
                self._move(self.via_part[node], self.via_pair[node], amount)
            node = parent
