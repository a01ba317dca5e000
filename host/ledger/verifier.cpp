#include "host/ledger/verifier.hpp"

#include <algorithm>
#include <array>
#include <istream>
#include <optional>

#include "host/base/format.hpp"
#include "host/base/json.hpp"
#include "host/base/memory_limit.hpp"
#include "host/engine/scenario.hpp"
#include "host/ledger/exchange.hpp"

namespace skybid::ledger {
namespace {

class ChainState {
  public:
    ChainState(const Model& model, const Field& first_line)
        : charter_(model, first_line), balances_(charter_.opening_balances), head_(charter_.id) {}

    /// Cheap checks come first, and each names what it finds, so that the reason is the nearest one.
    void append(const Field& block) {
        const bool mined = charter_.contract->mining_reward().has_value();
        block.allow_only({"height", "previous", "round", "timestamp", "proposer", "root", "requests", "trades",
                          "response", "votes", "seal", mined ? "nonce" : "seal"});
        const i64 round = check_place(block);
        const Field requests = block["requests"];
        const std::vector<Field> each_request = requests.items({0, count_of(charter_.players)});
        const Field trades = block["trades"];
        static_cast<void>(trades.items({0, 1 << 30}));

        Exchange exchange(charter_, balances_, round);
        for (const Field& request : each_request) {
            exchange.admit(request);
        }
        const Digest root = merkle_root(requests.node().items(), trades.node().items());
        if (block["root"].text() != to_hex(root)) {
            reject("its Merkle root does not match its requests and trades");
        }
        if (!is_signed(charter_.auctioneer, charter_.response_digest(round, root), block["response"])) {
            reject("the auctioneer did not sign this result");
        }
        if (digest_of("trades", exchange.settle()) != digest_of("trades", trades.node())) {
            reject("its trades are forged: the contract gives others for these requests");
        }
        const int proposer = charter_.player(block["proposer"]);
        const Digest header = header_digest(block.node());
        if (mined && !meets_target(header, block["nonce"].integer({0, i64{1} << 53U}), charter_.zero_bits)) {
            reject("its proof of work does not meet the target");
        }
        check_votes(block["votes"], exchange.electorate(), proposer, header);
        const Field seal = block["seal"];
        const Digest hash = digest_of("block", without(block.node(), "seal"));
        if (!is_signed(charter_.keys[proposer], hash, seal)) {
            reject("it is not as its proposer sealed it");
        }
        balances_ = exchange.closing_balances(proposer);
        head_ = hash;
        last_round_ = round;
        ++blocks_;
    }

    [[nodiscard]] std::string head() const { return to_hex(head_); }

    [[nodiscard]] Verified result() const {
        Verified verified{static_cast<u64>(blocks_), head(), {}};
        for (int i = 0; i < count_of(balances_); ++i) {
            verified.balances.emplace_back(i < count_of(charter_.players) ? charter_.players[i] : "auctioneer",
                                           balances_[i]);
        }
        return verified;
    }

  private:
    [[nodiscard]] i64 check_place(const Field& block) const {
        const i64 height = block["height"].integer({0, max_trials});
        if (height != blocks_ + 1) {
            reject("it says that it is block {}: a block was dropped, repeated or moved", height);
        }
        if (block["previous"].text() != head()) {
            reject("it does not link to the hash of the line before");
        }
        const i64 round = block["round"].integer({0, max_trials});
        if (round <= last_round_ ||
            block["timestamp"].number({0, 1e15}) != static_cast<double>((round + 1) * round_s)) {
            reject("its round or timestamp does not follow the block before");
        }
        return round;
    }

    void check_votes(const Field& votes, const Electorate& electorate, int proposer, const Digest& header) const {
        auto next = electorate.nodes.begin();
        int approvals = 0;
        bool proposer_voted = false;
        for (const Field& vote : votes.items({0, count_of(charter_.players)})) {
            const int node = charter_.player(vote["node"]);
            next = std::find(next, electorate.nodes.end(), node);
            if (next == electorate.nodes.end()) {
                reject("the vote of {} is repeated, out of order, or from a node that has none",
                       charter_.players[node]);
            }
            if (!is_signed(charter_.keys[*next++], header, vote["signature"])) {
                reject("the vote of {} is not its signature on this block", charter_.players[node]);
            }
            proposer_voted = proposer_voted || node == proposer;
            ++approvals;
        }
        if (!proposer_voted) {
            reject("its proposer is not among those who voted for it");
        }
        if (approvals < electorate.approvals_needed) {
            reject("it has {} of the {} votes that it needs", approvals, electorate.approvals_needed);
        }
    }

    Charter charter_;
    std::vector<i64> balances_;
    Digest head_;
    i64 blocks_ = 0;
    i64 last_round_ = -1;
};

/// False at the end of the file. Unlike std::getline, it refuses a line that would fill the memory.
bool read_line(std::istream& file, std::string& line) {
    line.clear();
    for (std::array<char, 1 << 16> piece{};;) {
        file.getline(piece.data(), piece.size());
        const bool ended = !file.fail() && !file.eof();
        line.append(piece.data(), file.gcount() - (ended ? 1 : 0));
        if (ended || file.eof() || file.bad()) {
            return ended || !line.empty();
        }
        require_memory(4.0 * static_cast<double>(line.size()), "one line of this file");
        file.clear();
    }
}

ChainState open_chain(const Models& models, std::istream& file, const std::string& source) {
    std::string line;
    Document first;
    try {
        if (file.peek() == '{' && read_line(file, line)) {
            first = parse_json(line, "line 1", 0);
        }
    } catch (const InputError& error) {
        if (line.starts_with("{\"format\"") && line.find("\"scheme\"") != std::string::npos) {
            throw BadChain(file.eof() ? source + ": its first line is torn: the file ends in the middle of it"
                                      : fmt::format("{}: block 0, the first line, is bad: {}", source, error.what()));
        }
    }
    if (first.root.find("authority") == nullptr && first.root.find("players") == nullptr) {
        throw BadChain(source + " is not a chain: it does not start with the line that `skybid ledger record` writes");
    }
    try {
        check_format(Field(first), 1);
        Charter::check_signature(Field(first));
        return {find_model(models, Field(first)["model"]), Field(first)};
    } catch (const InputError& error) {
        throw BadChain(fmt::format("{}: block 0, the first line, is bad: {}", source, error.what()));
    }
}

}  // namespace

Verified verify(const Models& models, std::istream& file, const std::string& source, const std::string& expected_head,
                const std::function<void(double)>& on_progress) {
    ChainState chain = open_chain(models, file, source);
    std::optional<u64> head_at = chain.head() == expected_head ? std::optional<u64>(0) : std::nullopt;
    double bytes = 0;
    std::string line;
    for (u64 block = 1; read_line(file, line); ++block) {
        Document document;
        try {
            document = parse_json(line, fmt::format("line {}", block + 1), 0);
            chain.append(Field(document));
        } catch (const InputError& error) {
            throw BadChain(
                document.root.is_null() && file.eof()
                    ? fmt::format(
                          "{}: the last line is torn: the file ends in the middle of block {}. The {} before it hold",
                          source, block, counted(static_cast<double>(block - 1), "block"))
                    : fmt::format("{}: block {} (line {}) is bad: {}", source, block, block + 1, error.what()));
        }
        if (chain.head() == expected_head) {
            head_at = block;
        }
        bytes += static_cast<double>(line.size());
        if (on_progress) {
            on_progress(bytes);
        }
    }
    if (file.bad()) {
        fail("cannot read {} to its end", source);
    }
    Verified verified = chain.result();
    if (!expected_head.empty() && expected_head != verified.head) {
        throw BadChain(
            head_at ? fmt::format("{}: the given head is that of block {}, but the chain goes on to block {}", source,
                                  *head_at, verified.blocks)
                    : fmt::format("{}: the chain was cut short or rewritten: its {} hold, but it ends in {} and never "
                                  "reaches the given head",
                                  source, counted(static_cast<double>(verified.blocks), "block"), verified.head));
    }
    return verified;
}

}  // namespace skybid::ledger
