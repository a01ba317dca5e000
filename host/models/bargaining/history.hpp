#pragma once

#include "host/models/bargaining/runner.hpp"
#include "host/report/plot.hpp"

namespace skybid::bargaining {

/// What happened in one trial, for `solve` to print and draw.
class History final : public Watcher {
  public:
    explicit History(const Community& market) : market_(market), flights_(market.servers - 1) {}

    void starting(const Trial& trial, const Choice& choice, int slot) override;
    void flying(const Trial& trial, int server, int epoch) override;

    [[nodiscard]] Node outcome() const;
    [[nodiscard]] Plot picture() const;

  private:
    Community market_;
    Node::List starts_;
    std::vector<Path> flights_;
};

}  // namespace skybid::bargaining
