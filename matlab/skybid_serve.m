function skybid_serve(scheme, varargin)
% SKYBID_SERVE  Lets skybid score a scheme that is written in MATLAB or Octave.
%
%   skybid_serve(@mine) answers `skybid run MODEL --external` until the run ends. The scheme is
%
%       decision = mine(market)              or      [decision, state] = mine(market, state)
%
%   The market is a struct of matrices and column vectors, with `trial` and `parameters`. The decision is a matrix, or a
%   struct of them. Indices start at 1, and 0 stands for none. The state starts as an empty struct in each trial, lasts
%   from slot to slot, and may hold numeric and logical arrays.
%
%   skybid_serve(@mine, 'version', '2') lets a stored run continue, while the version and the script stay the same.
%   skybid_serve(@mine, 'label', 'My scheme') names it in charts and reports.
%   skybid_serve(@mine, 'random', 20) adds market.random: so many uniform numbers that follow the seed, trial and slot.
%
%   Standard output belongs to skybid. Print with fprintf(2, ...).

    if exist('OCTAVE_VERSION', 'builtin')
        history_save(false);
    end
    line = read_line();
    greeting = jsondecode(line);
    write_line(jsonencode(struct('protocol', 1, 'first_index', 1, 'shapes', true, varargin{:})));
    has_state = nargin(scheme) == 2;

    line = read_line();
    while ~isempty(line)
        markets = regexp(line, '\{"trial":[^{}]*(\{[^}]*\}[^}]*)?', 'match');
        decisions = cell(1, numel(markets));
        for i = 1:numel(markets)
            [market, state] = read_market(markets{i});
            market.parameters = greeting.parameters;
            if has_state
                [decision, state] = scheme(market, state);
                decisions{i} = ['{' write_decision(decision) ',"state":"' write_state(state) '"}'];
            else
                decisions{i} = ['{' write_decision(scheme(market)) '}'];
            end
        end
        write_line(['{"decisions":[' strjoin(decisions, ',') ']}']);
        line = read_line();
    end
end

function line = read_line()
% Empty at the end. Octave's fgetl would wait for the first letter of the next line.
    try
        line = input('', 's');
    catch
        line = '';
    end
end

function write_line(line)
    fprintf(1, '%s\n', line);
    if exist('OCTAVE_VERSION', 'builtin')
        fflush(stdout);
    end
end

function [market, state] = read_market(text)
% Octave's jsondecode and jsonencode lose a number's last digits, so numbers go through sscanf and sprintf.
    market = struct();
    state = struct();
    fields = regexp(text, '"(\w+)":("[^"]*|\{[^}]*|[^"]*)', 'tokens');
    for i = 1:numel(fields)
        [name, value] = fields{i}{:};
        if strcmp(name, 'state')
            state = read_state(value(2:end));
        elseif strcmp(name, 'shapes')
            market = shape_empty_arrays(market, jsondecode([value '}']));
        else
            market.(name) = read_array(value);
        end
    end
end

function market = shape_empty_arrays(market, shapes)
    names = fieldnames(shapes);
    for i = 1:numel(names)
        market.(names{i}) = zeros(shapes.(names{i}).');
    end
end

function array = read_array(text)
    rows = sum(text == '[') - 1;
    is_logical = any(text == 't' | text == 'f');
    text(text == '[' | text == ']' | text == ',') = ' ';
    text = strrep(strrep(strrep(text, 'true', '1'), 'false', '0'), 'null', 'NaN');
    array = reshape(sscanf(text, '%f'), [], 1);
    if rows > 0
        array = reshape(array, numel(array) / rows, rows).';
    end
    if is_logical
        array = logical(array);
    end
end

function text = write_decision(decision)
    if ~isstruct(decision)
        decision = struct('decision', {decision});
    end
    names = fieldnames(decision);
    parts = cell(1, numel(names));
    for i = 1:numel(names)
        parts{i} = ['"' names{i} '":' write_array(decision.(names{i}))];
    end
    text = strjoin(parts, ',');
end

function text = write_array(array)
    if ~(isnumeric(array) || islogical(array)) || ~isreal(array) || ndims(array) > 3
        error('skybid:decision', 'a decision holds arrays of real numbers, and not a %s', class(array));
    end
    array = full(double(array));
    if isempty(array)
        text = '[]';
    elseif isscalar(array)
        text = sprintf('%.17g', array);
    else
        pattern = '%.17g';
        for axis = ndims(array):-1:1
            pattern = ['[' repmat([pattern ','], 1, size(array, axis) - 1) pattern ']'];
        end
        text = sprintf(pattern, permute(array, ndims(array):-1:1));
    end
    text = regexprep(text, '-?Inf|NaN|NA', 'null');
end

function text = write_state(state)
% Each array as its name, its class, its size and its entries.
    text = '';
    names = fieldnames(state);
    for i = 1:numel(names)
        array = state.(names{i});
        if ~(isnumeric(array) || islogical(array)) || ~isreal(array)
            error('skybid:state', 'state.%s is a %s; a state holds arrays of real numbers', names{i}, class(array));
        end
        text = [text names{i} ':' class(array) ':' sprintf('%d ', size(array)) ':' sprintf('%.17g ', full(array)) ';']; %#ok<AGROW>
    end
end

function state = read_state(text)
    state = struct();
    arrays = regexp(text, '(\w+):(\w+):([^:]+):([^;]*;)', 'tokens');
    for i = 1:numel(arrays)
        [name, kind, lengths, entries] = arrays{i}{:};
        state.(name) = cast(reshape(sscanf(entries, '%f'), sscanf(lengths, '%d').'), kind);
    end
end
