#pragma once

#include <bit>
#include <span>
#include <vector>

#include "host/stats/moments.hpp"

namespace skybid {

/// The moments of consecutive blocks of trials. Merging them is not associative, so which are merged with which depends
/// on the blocks' numbers alone, and never on who made them.
///
/// The first blocks join one after another. From there on, the blocks are the leaves of a binary tree, and two
/// neighbours join when they are the two halves of one of its nodes. So a few nodes stand for any number of blocks.
class BlockTree {
  public:
    static constexpr u64 chained_blocks = 64;

    struct Node {
        u64 first_block = 0;
        u64 blocks = 0;
        std::vector<Moments> columns;

        [[nodiscard]] u64 end() const { return first_block + blocks; }

        static void fields(auto& self, auto& archive) { archive(self.first_block, self.blocks, self.columns); }
    };

    /// Takes the next blocks. Nodes join only where may_join(first block, end) allows it.
    template <class MayJoin>
    void append(Node node, MayJoin may_join) {
        SKYBID_EXPECT(nodes.empty() || nodes.back().end() == node.first_block);
        while (!nodes.empty() && belong_together(nodes.back(), node) &&
               may_join(nodes.back().first_block, node.end())) {
            merge(nodes.back().columns, node.columns);
            nodes.back().blocks += node.blocks;
            node = std::move(nodes.back());
            nodes.pop_back();
        }
        nodes.push_back(std::move(node));
    }

    void append(Node node) {
        append(std::move(node), [](u64 /*first_block*/, u64 /*end*/) { return true; });
    }

    /// Merges all its blocks into the moments of earlier ones, which may be empty.
    void add_to(std::vector<Moments>& columns) const {
        for (const Node& node : nodes) {
            merge(columns, node.columns);
        }
    }

    static void fields(auto& self, auto& archive) { archive(self.nodes); }

    std::vector<Node> nodes;

  private:
    static bool belong_together(const Node& earlier, const Node& later) {
        if (later.end() <= chained_blocks) {
            return earlier.first_block == 0;
        }
        return earlier.blocks == later.blocks && std::has_single_bit(later.blocks) &&
               earlier.first_block % (2 * later.blocks) == 0;
    }

    static void merge(std::vector<Moments>& columns, const std::vector<Moments>& later) {
        if (columns.empty()) {
            columns = later;
            return;
        }
        SKYBID_EXPECT(columns.size() == later.size());
        for (std::size_t i = 0; i < later.size(); ++i) {
            columns[i].merge(later[i]);
        }
    }
};

}  // namespace skybid
