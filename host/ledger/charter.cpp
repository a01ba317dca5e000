#include "host/ledger/charter.hpp"

#include "host/engine/scenario.hpp"

namespace skybid::ledger {
namespace {

constexpr i64 opening_units = 1'000'000'000'000;
constexpr int default_zero_bits = 12;  // Real work, yet about a millisecond a block.

std::shared_ptr<Contract> contract_of(const Model& model, const Field& first_line) {
    Setup setup{default_parameters(model.info().parameters),
                {first_line["scheme"].choice(names_of(model.info().schemes))}};
    apply_parameters(model.info().parameters, first_line["parameters"], setup.parameters);
    std::shared_ptr<Contract> contract = model.contract(setup);
    if (!contract) {
        first_line["model"].reject("keeps no ledger");
    }
    return contract;
}

}  // namespace

Node without(Node node, std::string_view key) {
    node.erase(key);
    return node;
}

Keyring::Keyring(u64 seed, const Names& player_names) : authority(seed, "authority"), auctioneer(seed, "auctioneer") {
    for (const std::string& name : player_names) {
        players.emplace_back(seed, name);
    }
}

Node Charter::draft(const Model& model, const Setup& setup, const Keyring& keys) {
    const std::shared_ptr<Contract> contract = model.contract(setup);
    const Names names = contract->players();
    const auto member = [](const std::string& name, const Signer& signer) {
        return Node::Table{{"name", name}, {"key", to_hex(signer.public_key())}, {"balance", opening_units}};
    };
    Node line =
        Node::Table{{"format", 1},
                    {"model", model.info().name},
                    {"parameters", setup.parameters},
                    {"scheme", model.info().schemes[setup.schemes[0]].name},
                    {"authority", to_hex(keys.authority.public_key())},
                    {"zero_bits", contract->mining_reward() ? default_zero_bits : 0},
                    {"auctioneer", member("auctioneer", keys.auctioneer)},
                    {"players", list_of(count_of(names), [&](int i) { return member(names[i], keys.players[i]); })}};
    line.set("signature", keys.authority.sign(digest_of("charter", line)));
    return line;
}

void Charter::check_signature(const Field& first_line) {
    if (!is_signed(read_key(first_line["authority"]), digest_of("charter", without(first_line.node(), "signature")),
                   first_line["signature"])) {
        reject("the authority's signature does not match it");
    }
}

Charter::Charter(const Model& model, const Field& first_line)
    : id(digest_of("block", first_line.node())),
      contract(contract_of(model, first_line)),
      players(contract->players()),
      authority(read_key(first_line["authority"])),
      auctioneer(read_key(first_line["auctioneer"]["key"])),
      zero_bits(first_line["zero_bits"].index(0, 32)) {
    first_line.allow_only(
        {"format", "model", "parameters", "scheme", "authority", "zero_bits", "auctioneer", "players", "signature"});
    const Interval<i64> balances{0, i64{1} << 53U};
    for (const Field& member : first_line["players"].items({count_of(players), count_of(players)})) {
        by_name_[players[keys.size()]] = member["name"].choice({players[keys.size()]}) + count_of(keys);
        keys.push_back(read_key(member["key"]));
        opening_balances.push_back(member["balance"].integer(balances));
    }
    opening_balances.push_back(first_line["auctioneer"]["balance"].integer(balances));
}

int Charter::player(const Field& name) const {
    const auto found = by_name_.find(name.text());
    if (found == by_name_.end()) {
        name.reject("is no member of this chain");
    }
    return found->second;
}

Digest Charter::certificate_digest(int player, i64 round, const Node& resources) const {
    return digest_of("certificate", Node::List{to_hex(id), players[player], to_hex(keys[player]), round, resources});
}

Digest Charter::request_digest(const Node& request) const {
    return digest_of("request " + to_hex(id), without(request, "signature"));
}

Digest Charter::response_digest(i64 round, const Digest& root) const {
    return digest_of("response", Node::List{to_hex(id), round, to_hex(root)});
}

}  // namespace skybid::ledger
