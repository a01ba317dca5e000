#include "host/models/bargaining/shown.hpp"

#include <algorithm>

namespace skybid::bargaining {

full::Market Shown::show(const Rules& rules, const Trial& trial, int slot) {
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
    auto next = options_.cbegin();
    for (const int id : std::span(trial.waiting, trial.waiting_count)) {
        const Task& task = market.tasks[id];
        const User& user = market.user[task.user];
        const Vec2 position = market.position(epoch, task.user);
        const auto first = std::find_if(next, options_.cend(), [&](const Option& option) { return option.task >= id; });
        next = std::find_if(first, options_.cend(), [&](const Option& option) { return option.task > id; });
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
                          {first, next}});
    }
    return {{slot, vacancies_, options_}, market.slots, ends_epoch(rules, market, slot), tasks_, sites_};
}

}  // namespace skybid::bargaining
