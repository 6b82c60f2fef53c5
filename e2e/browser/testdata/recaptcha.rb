# recaptcha.rb SCRIPT_URL VERIFY_URL KEY SECRET (HELPER | verify RESPONSE): a reCAPTCHA site, but for its settings.
require 'recaptcha'

script_url, verify_url, key, secret, command, response = ARGV
Recaptcha.configure do |config|
  config.api_server_url = script_url
  config.verify_url = verify_url
  config.site_key = key
  config.secret_key = secret
end

Site = Struct.new(:params, :request) do
  include Recaptcha::ClientHelper
  include Recaptcha::Verify
end
site = Site.new({ 'g-recaptcha-response' => response }, Struct.new(:remote_ip).new('127.0.0.1'))
case command
when 'verify' then print site.verify_recaptcha(hostname: 'site.test', timeout: 30)
when 'recaptcha_tags' then print site.recaptcha_tags
else print site.invisible_recaptcha_tags(text: 'Send')
end
