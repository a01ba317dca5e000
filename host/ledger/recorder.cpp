#include "host/ledger/recorder.hpp"

#include <optional>

#include "host/base/format.hpp"
#include "host/base/json.hpp"
#include "host/base/memory_limit.hpp"

namespace skybid::ledger {
namespace {

Names players_of(const Model& model, const Setup& setup) {
    const std::shared_ptr<Contract> contract = model.contract(setup);
    if (!contract) {
        reject("{} keeps no ledger, as its paper has none; record a model that has the parameter `consensus`",
               model.info().name);
    }
    constexpr double documents_per_market = 20;  // A signed number takes far more room than a float, and is copied.
    require_memory(documents_per_market * model.shape(setup).bytes_per_trial, "one block of this size");
    return contract->players();
}

}  // namespace

Recorder::Recorder(const Model& model, const Setup& setup, Device device)
    : keys_(setup.seed, players_of(model, setup)),
      first_line_{"the first line", Charter::draft(model, setup, keys_)},
      charter_(model, Field(first_line_)),
      stream_(open_stream(device)),
      batch_(model.make_batch(setup, *stream_, 1)),
      balances_(charter_.opening_balances),
      head_(charter_.id) {}

Round Recorder::prepare(u64 round) {
    batch_->start(round, 1);
    batch_->fetch();
    return charter_.contract->prepare(*batch_);
}

Node Recorder::sign_request(const Submission& submission, i64 round) const {
    Node request =
        Node::Table{{"player", charter_.players[submission.player]},
                    {"round", round},
                    {"timestamp", round * round_s},
                    {"resources", submission.resources},
                    {"certificate",
                     keys_.authority.sign(charter_.certificate_digest(submission.player, round, submission.resources))},
                    {"order", submission.order}};
    request.set("signature", keys_.players[submission.player].sign(charter_.request_digest(request)));
    return request;
}

void Recorder::receive(Exchange& exchange, std::string_view box) const {
    const std::optional<std::string> message = keys_.auctioneer.open(box);
    if (!message) {
        reject("a sealed request does not open: it was altered on its way");
    }
    const Document request = parse_json(*message, "a request", 0);
    exchange.admit(Field(request));
}

Node Recorder::build_block(i64 round, const Node::List& requests, const Node::List& trades,
                           const Agreement& agreement) const {
    const Digest root = merkle_root(requests, trades);
    Node block = Node::Table{{"height", blocks_ + 1},
                             {"previous", to_hex(head_)},
                             {"round", round},
                             {"timestamp", (round + 1) * round_s},
                             {"proposer", charter_.players[agreement.proposer]},
                             {"root", to_hex(root)},
                             {"requests", requests},
                             {"trades", trades},
                             {"response", keys_.auctioneer.sign(charter_.response_digest(round, root))}};
    const Digest header = header_digest(block);
    if (charter_.contract->mining_reward()) {
        u64 nonce = 0;
        while (!meets_target(header, nonce, charter_.zero_bits)) {
            ++nonce;
        }
        block.set("nonce", nonce);
    }
    block.set("votes", list_of(count_of(agreement.approvers), [&](int i) {
                  return Node::Table{{"node", charter_.players[agreement.approvers[i]]},
                                     {"signature", keys_.players[agreement.approvers[i]].sign(header)}};
              }));
    // Without the seal, a spare vote could be dropped from the last block unnoticed.
    block.set("seal", keys_.players[agreement.proposer].sign(digest_of("block", block)));
    return block;
}

std::string Recorder::record(u64 round) {
    const Round prepared = prepare(round);
    Exchange exchange(charter_, balances_, static_cast<i64>(round));
    for (const Submission& submission : prepared.submissions) {
        try {
            receive(exchange, seal(charter_.auctioneer, to_json(sign_request(submission, static_cast<i64>(round)))));
        } catch (const InputError& refusal) {
            if (refused_++ == 0) {
                first_refusal_ = fmt::format("in round {}, {}", round, refusal.what());
            }
        }
    }
    const Agreement agreement = prepared.agree(exchange.electorate());
    if (agreement.stored != Stored::true_block) {
        ++(agreement.stored == Stored::nothing ? undecided_ : forged_);
        return "";
    }
    const Node block = build_block(static_cast<i64>(round), exchange.requests(), exchange.settle(), agreement);
    balances_ = exchange.closing_balances(agreement.proposer);
    head_ = digest_of("block", without(block, "seal"));
    ++blocks_;
    return to_json(block) + "\n";
}

Names Recorder::notes() const {
    Names notes;
    if (undecided_ > 0) {
        notes.push_back(fmt::format("the nodes stored no block in {}, so nothing was traded in them",
                                    counted(static_cast<double>(undecided_), "round")));
    }
    if (forged_ > 0) {
        notes.push_back(fmt::format(
            "dishonest nodes carried a forged block in {}; those are left out, as every verifier would reject them",
            counted(static_cast<double>(forged_), "round")));
    }
    if (refused_ > 0) {
        notes.push_back(fmt::format("the auctioneer refused {}; the first: {}",
                                    counted(static_cast<double>(refused_), "request"), first_refusal_));
    }
    return notes;
}

}  // namespace skybid::ledger
