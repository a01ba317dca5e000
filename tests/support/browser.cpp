#include "tests/support/browser.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>

#include "host/base/error.hpp"
#include "host/base/json.hpp"
#include "host/base/output_file.hpp"

namespace skybid::test {

Browser::Browser(const std::string& profile_folder) {
    std::array<int, 2> commands{};
    std::array<int, 2> replies{};
    if (pipe2(commands.data(), O_CLOEXEC) != 0 || pipe2(replies.data(), O_CLOEXEC) != 0) {
        fail_on_file("open", "a pipe");
    }
    const std::string profile = "--user-data-dir=" + profile_folder;
    if ((process_ = fork()) == 0) {
        const int in = fcntl(commands[0], F_DUPFD, 10);
        const int out = fcntl(replies[1], F_DUPFD, 10);
        dup2(in, 3);
        dup2(out, 4);
        dup2(::open("/dev/null", O_WRONLY), STDERR_FILENO);
        execlp("chromium", "chromium", "--headless", "--no-sandbox", "--disable-gpu", "--remote-debugging-pipe",
               "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
               "--host-resolver-rules=MAP * ~NOTFOUND", profile.c_str(), "about:blank", nullptr);
        _exit(127);
    }
    close(commands[0]);
    close(replies[1]);
    to_browser_ = commands[1];
    from_browser_ = replies[0];
    const Node target = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
    session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}}).at("sessionId").text();
    for (const char* domain : {"Page.enable", "Log.enable", "Runtime.enable", "Network.enable"}) {
        call(domain);
    }
}

Browser::~Browser() {
    close(to_browser_);  // It ends when its pipe does.
    waitpid(process_, nullptr, 0);
    close(from_browser_);
}

Node Browser::next_message() {
    for (std::array<char, 4096> piece{}; unread_.find('\0') == std::string::npos;) {
        const ssize_t count = read(from_browser_, piece.data(), piece.size());
        if (count <= 0) {
            fail("Chromium has ended");
        }
        unread_.append(piece.data(), count);
    }
    Node message = parse_json(unread_.c_str(), "Chromium").root;
    unread_.erase(0, unread_.find('\0') + 1);
    const std::string event = message.find("method") != nullptr ? message.at("method").text() : "";
    if (event == "Network.requestWillBeSent") {
        requests.push_back(message.at("params").at("request").at("url").text());
    } else if (event == "Log.entryAdded" || event == "Runtime.consoleAPICalled" || event == "Runtime.exceptionThrown" ||
               event == "Page.javascriptDialogOpening") {
        console.push_back(to_json(message));
    }
    loaded_ = loaded_ || (event == "Page.loadEventFired" && !requests.empty());
    return message;
}

Node Browser::call(const char* method, Node::Table parameters) {
    Node request = Node::Table{{"id", ++calls_}, {"method", method}, {"params", std::move(parameters)}};
    if (!session_.empty()) {
        request.set("sessionId", session_);
    }
    write_fully(to_browser_, to_json(request) + '\0', "to Chromium");
    while (true) {
        if (const Node message = next_message(); message.find("id") != nullptr) {
            return message.at("result");
        }
    }
}

void Browser::open(const std::string& path) {
    loaded_ = false;
    requests.clear();
    call("Page.navigate", {{"url", "file://" + path}});
    while (!loaded_) {
        next_message();
    }
}

std::string Browser::evaluate(const std::string& script) {
    return call("Runtime.evaluate", {{"expression", "String(" + script + ")"}}).at("result").at("value").text();
}

}  // namespace skybid::test
