# Drives the sandbox with Net::EPP::Simple, and prints what it saw as JSON.
use strict;
use warnings;
use JSON::PP;
use Net::EPP::Simple;

my ($connections) = @ARGV;
my $epp = decode_json(do { local (@ARGV, $/) = $connections; <> })->{epp};

sub check {
  my ($step, $result) = @_;
  die "$step: $Net::EPP::Simple::Code $Net::EPP::Simple::Error\n" unless defined $result;
  return $result;
}

sub log_in {
  my $account = $epp->{accounts}{ $_[0] };
  return check('login', scalar Net::EPP::Simple->new(
    host => '127.0.0.1', port => $epp->{port}, user => $account->{id}, pass => $account->{password},
    key => $account->{clientKey}, cert => $account->{clientCertificate}, ca_file => $epp->{certificate},
    verify => 1, load_config => 0, timeout => 60,
  ));
}

my ($registrar, $rival) = map { log_in($_) } qw(registrar rival);
my ($name, $code, @hosts) = ('perl.example', 'Camel4Llama5Onion', 'ns1.example.net', 'ns2.example.net');
my %saw = (free => check('check', scalar $registrar->check_domain($name)));

check('contact', scalar $registrar->create_contact({
  id => 'perl-1', voice => '+64.45550100', fax => '', email => 'mere@example.org', authInfo => $code,
  postalInfo => { loc => { name => 'Mere Parata', org => 'Parata Ltd',
    addr => { street => ['1 Example Quay'], city => 'Wellington', sp => 'Wellington', pc => '6011', cc => 'NZ' } } },
}));
check('host', scalar $registrar->create_host({ name => $_, addrs => [] })) for @hosts;
check('create', scalar $registrar->create_domain({
  name => $name, period => 1, registrant => 'perl-1', contacts => { admin => 'perl-1', tech => 'perl-1' },
  ns => \@hosts, authInfo => $code,
}));
$saw{created} = check('info', scalar $registrar->domain_info($name));
check('renew', scalar $registrar->renew_domain({
  name => $name, cur_exp_date => substr($saw{created}{exDate}, 0, 10), period => 2,
}));
$saw{renewed} = check('info', scalar $registrar->domain_info($name));
$saw{request} = check('transfer', scalar $rival->domain_transfer_request($name, $code, 1));
check('approve', scalar $registrar->domain_transfer_approve($name));
$saw{moved} = check('info', scalar $rival->domain_info($name));
$saw{registrant} = check('contact info', scalar $rival->contact_info($saw{moved}{registrant}));
print encode_json(\%saw);
