#include "tests/reference/mission_schedule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace reference::mission_planning {
namespace {

double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

bool factor(Matrix& a) {
    for (int i = 0; i < length(a); ++i) {
        for (int j = 0; j <= i; ++j) {
            const double rest = a[i][j] - std::inner_product(a[i].begin(), a[i].begin() + j, a[j].begin(), 0.0);
            if (i == j && !(rest > 0)) {
                return false;
            }
            a[i][j] = i == j ? std::sqrt(rest) : rest / a[j][j];
        }
    }
    return true;
}

Vector substitute(const Matrix& l, Vector x) {
    for (int i = 0; i < length(x); ++i) {
        x[i] = (x[i] - std::inner_product(x.begin(), x.begin() + i, l[i].begin(), 0.0)) / l[i][i];
    }
    for (int i = length(x) - 1; i >= 0; --i) {
        x[i] /= l[i][i];
        for (int j = 0; j < i; ++j) {
            x[j] -= l[i][j] * x[i];
        }
    }
    return x;
}

class Solver {
  public:
    Solver(const Pair& pair, const Path& path)
        : pair_(pair),
          n_(length(path) - 1),
          k_(length(pair.devices)),
          g_(pair.groups),
          count_(scalar(4, 0)),
          result_{path} {
        double scale = 0;
        for (const Pair::Device& d : pair.devices) {
            result_.rate.emplace_back();
            std::transform(path.begin(), path.end() - 1, std::back_inserter(result_.rate.back()),
                           [&](Point q) { return pair.rate(d, norm2(q - d.w)); });
            most_local_.push_back(std::min(d.load, length(path) * d.ell));
            local_energy_.push_back(length(path) * pair.tau *
                                    std::pow(most_local_.back() / (length(path) * pair.kappa), 3));
            scale += pair.w_p * d.load + pair.w_e * (local_energy_.back() + d.p * pair.tau * d.load / pair.rate(d, 0));
        }
        result_.delta = scale > 0 ? 0.001 / scale : 0;
        z_.assign(count_, 1);
        std::fill_n(z_.begin(), lead(0, 0), 1.0 / (k_ + g_));
        s_.assign(count_, 1.0 / n_);
        lambda_.assign(2 * g_ * n_ + 3 * k_, 0);
    }

    Schedule run() {
        for (int move = 0;; ++move) {
            linearise();
            const double gap = dot(z_, s_);
            if (gap <= 1e-9 &&
                std::all_of(residual_.begin(), residual_.end(), [](double r) { return std::abs(r) <= 1e-6; })) {
                return finish();
            }
            if (move == 200 || !std::isfinite(gap) || !form_normal_matrix()) {
                return result_;
            }
            Vector b(count_);
            std::transform(z_.begin(), z_.end(), s_.begin(), b.begin(), [](double z, double s) { return -z * s; });
            const double first = 1 / std::max(1.0, direction(b));
            double predicted = 0;
            for (int i = 0; i < count_; ++i) {
                predicted += (z_[i] + first * dz_[i]) * (s_[i] + first * ds_[i]);
            }
            for (int i = 0; i < count_; ++i) {
                b[i] += std::max(std::pow(predicted / gap, 3) * gap, 1e-10) / count_ - first * dz_[i] * ds_[i];
            }
            const double step = 1 / std::max(1.0, direction(b) / 0.99);
            for (const auto& [values, change] :
                 {std::pair(&z_, &dz_), std::pair(&s_, &ds_), std::pair(&lambda_, &dlambda_)}) {
                std::transform(values->begin(), values->end(), change->begin(), values->begin(),
                               [&](double x, double d) { return x + step * d; });
            }
        }
    }

  private:
    enum Scalar { local, shortfall, spare, rest };

    [[nodiscard]] int alpha(int k, int t) const { return k * n_ + t; }
    [[nodiscard]] int idle(int g, int t) const { return (k_ + g) * n_ + t; }
    [[nodiscard]] int lead(int g, int t) const { return (k_ + g_ + g) * n_ + t; }
    [[nodiscard]] int scalar(int kind, int k) const { return (k_ + 2 * g_) * n_ + kind * k_ + k; }

    void linearise() {
        jacobian_.assign(lambda_.size(), Vector(count_));
        residual_.assign(lambda_.size(), 1);
        gradient_.assign(count_, 0);
        hessian_.assign(count_, 0);
        for (int row = 0; row < g_ * n_; ++row) {
            jacobian_[row][idle(0, row)] = jacobian_[g_ * n_ + row][lead(0, row)] = 1;
            jacobian_[g_ * n_ + row][lead(0, row) + 1] = row % n_ + 1 < n_ ? -1 : 0;
            residual_[row] = 1.0 / g_;
            residual_[g_ * n_ + row] = pair_.cpu / (g_ * pair_.largest);
        }
        for (int k = 0; k < k_; ++k) {
            const Pair::Device& d = pair_.devices[k];
            const int task = 2 * g_ * n_ + 3 * k;
            const double y = z_[scalar(local, k)];
            for (int t = 0; t < n_; ++t) {
                jacobian_[pair_.group(k) * n_ + t][alpha(k, t)] = 1;
                jacobian_[(g_ + pair_.group(k)) * n_ + t][alpha(k, t)] = jacobian_[task][alpha(k, t)] =
                    result_.rate[k][t] / pair_.largest;
                jacobian_[task + 1][alpha(k, t)] = d.p * pair_.tau / d.battery;
                gradient_[alpha(k, t)] = result_.delta * (pair_.w_e * d.p * pair_.tau - pair_.w_p * result_.rate[k][t]);
            }
            jacobian_[task][scalar(local, k)] = most_local_[k] / pair_.largest;
            jacobian_[task + 1][scalar(local, k)] = 3 * local_energy_[k] * y * y / d.battery;
            jacobian_[task][scalar(shortfall, k)] = jacobian_[task + 1][scalar(spare, k)] =
                jacobian_[task + 2][scalar(local, k)] = jacobian_[task + 2][scalar(rest, k)] = 1;
            residual_[task] = d.load / pair_.largest;
            residual_[task + 1] += 2 * local_energy_[k] * y * y * y / d.battery;
            gradient_[scalar(local, k)] = 3 * result_.delta * pair_.w_e * local_energy_[k] * y * y;
            gradient_[scalar(shortfall, k)] = 1 + 200 * z_[scalar(shortfall, k)];
            hessian_[scalar(local, k)] =
                6 * local_energy_[k] * y * (result_.delta * pair_.w_e + s_[scalar(spare, k)] / d.battery);
            hessian_[scalar(shortfall, k)] = 200;
        }
        for (int row = 0; row < length(residual_); ++row) {
            residual_[row] -= dot(jacobian_[row], z_);
        }
    }

    bool form_normal_matrix() {
        theta_.resize(count_);
        for (int i = 0; i < count_; ++i) {
            theta_[i] = 1 / (hessian_[i] + s_[i] / z_[i]);
        }
        normal_.assign(lambda_.size(), Vector(lambda_.size()));
        for (int i = 0; i < length(normal_); ++i) {
            for (int v = 0; v < count_; ++v) {
                for (int j = 0; j <= i && jacobian_[i][v] != 0; ++j) {
                    normal_[i][j] += jacobian_[i][v] * theta_[v] * jacobian_[j][v];
                }
            }
            normal_[i][i] *= 1 + 1e-14;
        }
        return factor(normal_);
    }

    [[nodiscard]] Vector plus_transposed(Vector x, const Vector& y) const {
        for (int row = 0; row < length(y); ++row) {
            std::transform(x.begin(), x.end(), jacobian_[row].begin(), x.begin(),
                           [&](double sum, double entry) { return sum + entry * y[row]; });
        }
        return x;
    }

    double direction(const Vector& b) {
        Vector x = plus_transposed(s_, lambda_);
        Vector scaled(count_);
        for (int i = 0; i < count_; ++i) {
            x[i] += b[i] / z_[i] - gradient_[i];
            scaled[i] = theta_[i] * x[i];
        }
        Vector right = residual_;
        for (int row = 0; row < length(right); ++row) {
            right[row] -= dot(jacobian_[row], scaled);
        }
        dlambda_ = substitute(normal_, right);
        dz_ = ds_ = plus_transposed(x, dlambda_);
        double reach = 0;
        for (int i = 0; i < count_; ++i) {
            dz_[i] *= theta_[i];
            ds_[i] = (b[i] - s_[i] * dz_[i]) / z_[i];
            reach = std::max({reach, -dz_[i] / z_[i], -ds_[i] / s_[i]});
        }
        return reach;
    }

    Schedule finish() {
        result_.penalty = 0;
        result_.feasible = true;
        double cost = std::inner_product(z_.begin(), z_.begin() + idle(0, 0), gradient_.begin(), 0.0);
        for (int k = 0; k < k_; ++k) {
            const double u = z_[scalar(shortfall, k)];
            result_.penalty += u + 100 * u * u;
            result_.feasible = result_.feasible && u <= 1e-6;
            cost += result_.delta * pair_.w_e * local_energy_[k] * std::pow(z_[scalar(local, k)], 3);
            result_.alpha.emplace_back(z_.begin() + alpha(k, 0), z_.begin() + alpha(k + 1, 0));
            result_.local_mbit.push_back(z_[scalar(local, k)] * most_local_[k]);
            result_.spare_price.push_back(s_[scalar(spare, k)]);
        }
        for (int g = 0; g < g_; ++g) {
            result_.idle_price.emplace_back(s_.begin() + idle(g, 0), s_.begin() + idle(g + 1, 0));
        }
        result_.value = result_.penalty + cost;
        return result_;
    }

    const Pair& pair_;
    int n_, k_, g_, count_;
    Schedule result_;
    Vector most_local_, local_energy_, z_, s_, lambda_, dz_, ds_, dlambda_, residual_, gradient_, hessian_, theta_;
    Matrix jacobian_, normal_;
};

}  // namespace

Schedule schedule(const Pair& pair, const Path& path) { return Solver(pair, path).run(); }

}  // namespace reference::mission_planning
