#include "host/models/bargaining/shown.hpp"

namespace skybid::bargaining {

full::Market Shown::show(const Rules& rules, const Trial& trial, int slot, Listing listing) {
    const Auction& auction = trial.auction;
    const Community& market = trial.market;
    options_.clear();
    for (const Choice& choice : std::span(auction.choices, auction.starts[auction.bidders])) {
        const Deal& deal = choice.deal;
        options_.push_back({choice.task, choice.user, choice.server, deal.ghz, deal.price, deal.qoe, deal.revenue});
    }

    vacancies_.resize(market.servers);
    sites_.resize(market.servers);
    for (int j = 0; j < market.servers; ++j) {
        const Server& server = market.server[j];
        const Vec2 position = trial.servers[j].position;
        vacancies_[j] = {auction.rooms[j].idle, auction.rooms[j].free_ghz};
        sites_[j] = {position.x, position.y, server.end.x, server.end.y, server.cpu_ghz};
    }

    tasks_.clear();
    const int epoch = slot / rules.epoch_slots;
    const auto add_task = [&](int id, std::span<const Option> options) {
        const Task& task = market.tasks[id];
        const User& user = market.user[task.user];
        const Vec2 position = market.position(epoch, task.user);
        tasks_.push_back({id,
                          task.user,
                          position.x,
                          position.y,
                          task.size_mbit,
                          task.gigacycles,
                          rules.time_left_s(task, slot),
                          user.power_dbm,
                          user.cpu_ghz,
                          {trial.uploads(id), sites_.size()},
                          options});
    };
    // Both lists are in the order of the tasks.
    const int* waiting = trial.waiting;
    const int* const end = waiting + (listing == Listing::all_tasks ? trial.waiting_count : 0);
    for (int bidder = 0; bidder < auction.bidders; ++bidder) {
        const int id = options_[auction.starts[bidder]].task;
        for (; waiting != end && *waiting <= id; ++waiting) {
            if (*waiting != id) {
                add_task(*waiting, {});
            }
        }
        add_task(id, {options_.data() + auction.starts[bidder], options_.data() + auction.starts[bidder + 1]});
    }
    for (; waiting != end; ++waiting) {
        add_task(*waiting, {});
    }
    return {{slot, vacancies_, options_}, market.slots, ends_epoch(rules, market, slot), tasks_, sites_};
}

}  // namespace skybid::bargaining
