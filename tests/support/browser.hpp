#pragma once

#include <string>

#include "host/base/node.hpp"
#include "host/base/text.hpp"

namespace skybid::test {

/// Headless Chromium, driven over its debugging pipe. It is given no way to the network.
class Browser {
  public:
    explicit Browser(const std::string& profile_folder);
    ~Browser();
    Browser(const Browser&) = delete;
    Browser& operator=(const Browser&) = delete;

    /// Returns once the page has loaded.
    void open(const std::string& path);

    /// The script's value, as text.
    [[nodiscard]] std::string evaluate(const std::string& script);

    Names console;   ///< Every message, error and dialog.
    Names requests;  ///< The address of each.

  private:
    Node call(const char* method, Node::Table parameters = {});
    Node next_message();

    int process_ = 0;
    int to_browser_ = -1;
    int from_browser_ = -1;
    int calls_ = 0;
    bool loaded_ = false;
    std::string session_;
    std::string unread_;
};

}  // namespace skybid::test
